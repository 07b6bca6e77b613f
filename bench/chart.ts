import escape from 'escape-html';
import { type Figure, rounded, type Table } from './report.js';

const TITLE = 'Server CPU per request, in microseconds';
const [WIDTH, MARGIN, HEAD, FOOT] = [840, 20, 68, 22];
const [COLUMNS, PANEL_WIDTH, PANEL_HEIGHT] = [4, 204, 130];
const [ROW, NAME_WIDTH, LONGEST_BAR] = [19, 66, 84];

const NOTES = [
  'Each job has its own scale.',
  'Koa stack: @koa/router and',
  'the usual middleware.',
  'Bare Koa: by hand, with no',
  'library but the validator.',
];

// It has a background of its own, so it can be read where the page's theme is not the system's.
const STYLE = `
svg { --paper: #fff; --edge: #d1d9e0; --ink: #1f2328; --soft: #59636e; --peer: #9aa4af; --own: #0969da }
@media (prefers-color-scheme: dark) {
  svg { --paper: #0d1117; --edge: #3d444d; --ink: #f0f6fc; --soft: #a2aab4; --peer: #656c76; --own: #4493f8 }
}
text { font: 12px -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif; fill: var(--soft) }
rect { fill: var(--peer) }
.card { fill: var(--paper); stroke: var(--edge) }
.title, .job { font-size: 13px; font-weight: 600; fill: var(--ink) }
.title { font-size: 18px }
.own * { fill: var(--own); font-weight: 600 }
.limit rect { fill: none; stroke: var(--peer) }
`;

const KINDS: Record<string, string> = { Orion: 'own', 'bare Koa': 'limit' };

const text = (x: number, y: number, words: string, kind?: string): string =>
  `<text x="${x}" y="${y}"${kind ? ` class="${kind}"` : ''}>${escape(words)}</text>`;

function bar({ name, median }: Figure, row: number, most: number): string {
  const [y, length] = [(row + 1) * ROW + 2, Math.round((median / most) * LONGEST_BAR)];
  return [
    `<g class="${KINDS[name] ?? 'peer'}">`,
    text(0, y, name),
    `<rect x="${NAME_WIDTH}" y="${y - 10}" width="${length}" height="12" rx="2"/>`,
    text(NAME_WIDTH + length + 5, y, rounded(median < 10 ? median : Math.round(median))),
    '</g>',
  ].join('');
}

function panel({ title, figures }: Table): string[] {
  const most = Math.max(...figures.map(({ median }) => median));
  return [text(0, 0, title, 'job'), ...figures.map((figure, row) => bar(figure, row, most))];
}

/** A panel of bars for each job, as SVG. */
export function chart(jobs: readonly Table[], machine: string): string {
  const panels = [...jobs.map(panel), NOTES.map((line, row) => text(0, (row + 1) * ROW + 2, line))];
  const height = HEAD + Math.ceil(panels.length / COLUMNS) * PANEL_HEIGHT + FOOT;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>${TITLE}</title>`,
    `<style>${STYLE}</style>`,
    `<rect class="card" x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="6"/>`,
    text(MARGIN, 34, `${TITLE}: lower is better`, 'title'),
    ...panels.flatMap((lines, at) => [
      `<g transform="translate(${MARGIN + (at % COLUMNS) * PANEL_WIDTH} ${HEAD + Math.floor(at / COLUMNS) * PANEL_HEIGHT})">`,
      ...lines,
      '</g>',
    ]),
    text(
      MARGIN,
      height - 16,
      `Medians over loopback, with the same schemas and answers. ${machine}.`,
    ),
    '</svg>\n',
  ].join('\n');
}
