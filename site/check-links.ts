import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const ORIGIN = 'http://site.invalid';

/** The broken links and anchors in a built site, and whatever it would load from another host. */
export function linkProblems(folder: string): string[] {
  const pages = new Map(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.html'))
      .map((name) => [
        join(folder, name),
        { name, html: readFileSync(join(folder, name), 'utf8') },
      ]),
  );
  const problems = new Set<string>();
  for (const { name, html } of pages.values()) {
    for (const [, tag, target] of html.matchAll(/<(\w+)\b[^>]*? (?:href|src)="([^"]*)"/g)) {
      const url = new URL(target!, `${ORIGIN}/${name}`);
      if (url.protocol === 'data:') continue;
      if (url.origin !== ORIGIN) {
        if (tag !== 'a') problems.add(`${name} loads ${target} from another host`);
        continue;
      }
      const file = join(folder, decodeURIComponent(url.pathname).replace(/\/$/, '/index.html'));
      const anchor = decodeURIComponent(url.hash.slice(1));
      if (!existsSync(file)) {
        problems.add(`${name} links to ${target}, which does not exist`);
      } else if (anchor && !pages.get(file)?.html.includes(` id="${anchor}"`)) {
        problems.add(`${name} links to ${target}, but there is no such heading`);
      }
    }
  }
  return [...problems];
}
