import type { Context } from 'koa';

export const LANGUAGES = { en: 'English', de: 'Deutsch' };

// The English text is its own key.
const GERMAN: Record<string, string> = {
  Posts: 'Beiträge',
  'New post': 'Neuer Beitrag',
  'Edit post': 'Beitrag bearbeiten',
  'Delete post': 'Beitrag löschen',
  'Nothing here yet.': 'Hier steht noch nichts.',
  Admin: 'Verwaltung',
  Pin: 'Anheften',
  Unpin: 'Lösen',
  Pinned: 'Angeheftet',
  Title: 'Titel',
  Picture: 'Bild',
  Upload: 'Hochladen',
  Edit: 'Bearbeiten',
  Save: 'Speichern',
  Publish: 'Veröffentlichen',
  'Save as draft': 'Als Entwurf speichern',
  'This is a draft. Only those who have its address can read or publish it.':
    'Dies ist ein Entwurf. Nur wer seine Adresse hat, kann ihn lesen oder veröffentlichen.',
  'Give the post a title.': 'Der Beitrag braucht einen Titel.',
  'Write something.': 'Der Beitrag braucht einen Text.',
  'Write a comment.': 'Der Kommentar braucht einen Text.',
  'Choose a PNG, JPEG, GIF or WebP picture.': 'Das Bild muss ein PNG, JPEG, GIF oder WebP sein.',
  Comments: 'Kommentare',
  Comment: 'Kommentar',
  'Add comment': 'Kommentieren',
  Remove: 'Entfernen',
  Language: 'Sprache',
  'An Orion example. Admin’s user and default password:':
    'Ein Beispiel für Orion. Benutzer und Standardpasswort der Verwaltung:',
};

/** The request's language, and `t`, which translates a text into it. */
export function localsFor(ctx: Context): object {
  const { locale = 'en' } = ctx.params as { locale?: string };
  const t = (text: string): string => (locale === 'de' ? GERMAN[text] : text) ?? text;
  return { locale, languages: LANGUAGES, t };
}
