// How the site indexes and ranks. VitePress sends the functions of `indexOptions` and `searchOptions`
// to the browser as text, so they cannot use anything outside their own bodies.
import type { Options, SearchOptions } from 'minisearch';
import { type Section, sectionsOf } from './markdown.js';

export const indexOptions: Pick<Options, 'tokenize' | 'processTerm'> = {
  // A version number is one word. `bodyLimit` is found as itself, and as "body limit".
  tokenize: (text) =>
    (text.match(/\d+(?:\.\d+)+|[\p{L}\p{N}]+/gu) ?? []).flatMap((word) => {
      const parts = word.split(/(?<=[a-z])(?=[A-Z])/);
      return parts.length > 1 ? [word, ...parts] : word;
    }),
  processTerm: (term) => {
    const word = term.toLowerCase();
    const stopWords =
      'a an and are as at be by can do does for from how i if in into is it its me my of on or s should so that the this to what when where which why with you your';
    if (stopWords.split(' ').includes(word)) return null;
    // A light stemmer: "validates", "validated" and "validation" all become "validat".
    return word
      .replace(/(?<=..)ies$/, 'y')
      .replace(/(?<=..[^su])s$/, '')
      .replace(/(?<=...)(ing|ed)$|(?<=...at)ion$/, '')
      .replace(/(?<=..)([^aeiouls\d])\1$/, '$1')
      .replace(/(?<=...)e$/, '');
  },
};

export const searchOptions: SearchOptions = {
  boost: { title: 2, titles: 1.5, text: 1 },
  // Almost every page and question has these stems, so they say little about the topic.
  boostTerm: (term) => (['rout', 'use', 'get', 'orion', 'app', 'api'].includes(term) ? 0.3 : 1),
  // Only the last word can be unfinished.
  prefix: (term, at, terms) => at === terms.length - 1 && term.length > 2,
  fuzzy: (term) => (term.length > 5 ? 1 : false),
  // These pages mention every feature, but a guide explains it.
  boostDocument: (id: string) => {
    if (id.startsWith('/api/')) return 0.4;
    return /^\/(architecture|performance|upgrading|from-)/.test(id) ? 0.7 : 1;
  },
};

/** The sections of a page to index. Listings of source code have none. */
export function searchSections(page: string, markdown: string): Section[] {
  if (page.startsWith('source/')) return [];
  // The search box shows titles as HTML.
  const escape = (title: string): string => title.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return sectionsOf(markdown).map((it) => ({ ...it, titles: it.titles.map(escape) }));
}
