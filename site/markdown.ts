/** The anchor that GitHub gives a heading, so that one link works there and on the site. */
export function slugify(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
}

export interface Section {
  anchor: string;
  /** The headings above the section, ending with its own. */
  titles: string[];
  text: string;
}

const FENCE = /^ *(`{3,}).*\n[^]*?^ *\1$/;
const LINK = /\[([^\]]*)\]\(([^)\s]+)\)/;

/** Splits a page at its headings. */
export function sectionsOf(markdown: string): Section[] {
  const sections: Section[] = [];
  const anchors = new Set<string>();
  const titles: string[] = [];
  const parts = new RegExp(`${FENCE.source}|^(#+) (.*)|^.+`, 'gm');
  for (const [part, fence, hashes, heading] of markdown.matchAll(parts)) {
    const text = fence ? part : (heading ?? part).replace(new RegExp(LINK, 'g'), '$1');
    if (!hashes) {
      if (sections.length > 0) sections.at(-1)!.text += `${text}\n`;
      continue;
    }
    titles.length = hashes.length - 1;
    titles.push(text.replaceAll('`', ''));
    let anchor = slugify(text);
    for (let count = 1; anchors.has(anchor); count++) anchor = `${slugify(text)}-${count}`;
    anchors.add(anchor);
    sections.push({ anchor, titles: titles.filter(Boolean), text: '' });
  }
  return sections;
}

/** Replaces the target of each link and image. Code stays as it is. */
export function mapLinks(markdown: string, change: (target: string) => string): string {
  const parts = new RegExp(`${FENCE.source}|\`[^\`\\n]*\`|(?<=\\]\\()([^)\\s]+)(?=\\))`, 'gm');
  return markdown.replace(parts, (part, _fence, target?: string) =>
    target ? change(target) : part,
  );
}
