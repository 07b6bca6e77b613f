// Collects the site's Markdown: the README, docs/, the API reference, and the files that they link to.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import { referencePages } from './api/reference.js';
import { mapLinks } from './markdown.js';

const IMAGE = /\.(png|jpe?g|gif|svg|webp)$/;
const SOURCE = /\.([cm]?[jt]s|json|html|eta|css|sql)$/;
const LANGUAGES: Record<string, string> = { eta: 'html', json: 'jsonc' };

const read = (file: string): string => readFileSync(file, 'utf8');

/** Where a file or folder of the repository is on the site. */
function placeOf(source: string): string {
  if (source === 'README.md') return 'index.md';
  if (source.startsWith('docs/')) return source.slice('docs/'.length);
  if (IMAGE.test(source)) return `source/${source}`;
  const name = source.replace(/\/README\.md$|\.md$/, '').replace(/^\./, '');
  return `source/${name.replace(/[./]/g, '-')}.md`;
}

function listing(file: string): string {
  const extension = SOURCE.exec(file)?.[1]!.replace(/^[cm](?=[jt]s)/, '') ?? 'txt';
  return `\`\`\`\`${LANGUAGES[extension] ?? extension}\n${read(file).trimEnd()}\n\`\`\`\``;
}

/** The site has no repository to link to, so it shows the linked code itself. */
function markdownOf(source: string): string {
  if (source.endsWith('.md')) return read(source);
  if (statSync(source).isFile()) return `# ${source}\n\n${listing(source)}\n`;
  const readme = `${source}/README.md`;
  const listings = execFileSync('git', ['ls-files', source], { encoding: 'utf8' })
    .split('\n')
    .filter((file) => SOURCE.test(file) && existsSync(file))
    .map((file) => `## \`${posix.relative(source, file)}\`\n\n${listing(file)}`);
  return [existsSync(readme) ? read(readme) : `# ${source}`, ...listings].join('\n\n');
}

/** The content of each file, by its path on the site. */
export function collectPages(): Map<string, string | Buffer> {
  const files = new Map<string, string | Buffer>();

  function add(source: string): void {
    const place = placeOf(source);
    if (files.has(place)) return;
    if (IMAGE.test(source)) return void files.set(place, readFileSync(source));
    files.set(place, '');
    const folder = statSync(source).isFile() ? posix.dirname(source) : source;
    const markdown = mapLinks(markdownOf(source), (target) => {
      if (/^([a-z]+:|#)/.test(target)) return target;
      const [path, anchor] = target.split('#');
      const linked = posix.join(folder, path!).replace(/(?<=.)\/(README\.md)?$/, '');
      // The build reports this link with the other broken ones.
      if (!existsSync(linked)) return target;
      add(linked);
      const relative = posix.relative(posix.dirname(place), placeOf(linked));
      return `./${relative}${anchor ? `#${anchor}` : ''}`;
    });
    files.set(place, markdown);
  }

  add('README.md');
  for (const name of readdirSync('docs')) if (name.endsWith('.md')) add(`docs/${name}`);
  for (const [name, markdown] of Object.entries(referencePages())) {
    files.set(`api/${name}`, markdown);
  }
  return files;
}
