import escape from 'escape-html';
import { refuse } from './flags.js';
import { type Measurement, type Results, rounded } from './report.js';
import { median } from './samples.js';

interface Panel {
  /** The measurement to draw. */
  readonly id: string;
  readonly title: string;
  readonly unit: string;
}

const CPU = 'µs of server CPU';

/** Each array is a row of the chart. Panels with similar numbers of bars share a row. */
const LAYOUT: readonly (readonly Panel[])[] = [
  [
    { id: 'query', title: 'A small validated request', unit: CPU },
    { id: 'list', title: 'A checked response, 100 records', unit: CPU },
    { id: 'client large', title: 'Type-checking a client', unit: 'seconds, with 1,000 operations' },
  ],
  [
    { id: 'upload', title: 'An upload, 100 kB', unit: CPU },
    { id: 'file', title: 'A static file, 10 kB', unit: CPU },
    { id: 'routes', title: 'A request among 2,000 routes', unit: CPU },
  ],
  [{ id: 'start-up by import', title: 'Start-up', unit: 'ms to load and declare a route' }],
];

const TITLE = 'Orion and its peers: shorter is faster';
const [WIDTH, MARGIN, HEAD, GAP] = [900, 20, 68, 24];
const [PANEL_WIDTH, PANEL_HEAD, ROW] = [292, 38, 19];
const [NAME_WIDTH, LONGEST_BAR] = [140, 96];

const NOTES = [
  'Each panel has its own scale. The figures are medians from one run.',
  'Koa stack is @koa/router with the usual middleware. Koa by hand has no router.',
  'Fastify compiles JSON Schema. All other servers validate with zod.',
  'Split: one client for each resource. Prebuilt: declarations are compiled first, as Orion’s are generated.',
];

// The chart has its own background, so it is readable even if the page's theme differs from the system's.
const STYLE = `
svg { --paper: #fff; --edge: #d1d9e0; --ink: #1f2328; --soft: #59636e; --peer: #9aa4af; --own: #0969da }
@media (prefers-color-scheme: dark) {
  svg { --paper: #0d1117; --edge: #3d444d; --ink: #f0f6fc; --soft: #a2aab4; --peer: #656c76; --own: #4493f8 }
}
text { font: 12px -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif; fill: var(--soft) }
rect { fill: var(--peer) }
.card { fill: var(--paper); stroke: var(--edge) }
.title, .job { font-size: 14px; font-weight: 600; fill: var(--ink) }
.title { font-size: 18px }
.unit { font-size: 11px }
.own * { fill: var(--own); font-weight: 600 }
`;

const text = (x: number, y: number, words: string, kind?: string): string =>
  `<text x="${x}" y="${y}"${kind ? ` class="${kind}"` : ''}>${escape(words)}</text>`;

const group = (x: number, y: number, lines: readonly string[]): string =>
  [`<g transform="translate(${x} ${y})">`, ...lines, '</g>'].join('\n');

function bars({ samples, failures = {} }: Measurement): string[] {
  // An earlier commit from --against is not a peer.
  const names = Object.keys({ ...samples, ...failures }).filter(
    (name) => !name.startsWith('Orion at '),
  );
  const most = Math.max(...names.map((name) => median(samples[name] ?? [0])));
  return names.map((name, row) => {
    const y = PANEL_HEAD + row * ROW;
    const value = median(samples[name] ?? [0]);
    const length = samples[name] ? Math.max(2, Math.round((value / most) * LONGEST_BAR)) : 0;
    return [
      `<g class="${name.startsWith('Orion') ? 'own' : 'peer'}">`,
      text(0, y, name),
      `<rect x="${NAME_WIDTH}" y="${y - 10}" width="${length}" height="12" rx="2"/>`,
      text(NAME_WIDTH + length + 5, y, failures[name] ?? rounded(value)),
      '</g>',
    ].join('');
  });
}

/** A panel of bars for each question that a user asks, as SVG. */
export function chart({ machine, quick, sections }: Results): string {
  const measurements = Object.values(sections)
    .flat()
    .flatMap((table) => table.measurements);
  const find = ({ id, title }: Panel): Measurement => {
    const found = measurements.find((each) => each.id === id);
    return found ?? refuse(`The results have nothing for the panel "${title}"`);
  };

  const groups: string[] = [];
  let [top, bottom] = [HEAD, HEAD];
  for (const row of LAYOUT) {
    top = bottom;
    for (const [column, panel] of row.entries()) {
      const lines = bars(find(panel));
      const head = [text(0, 0, panel.title, 'job'), text(0, 17, panel.unit, 'unit')];
      groups.push(group(MARGIN + column * PANEL_WIDTH, top, [...head, ...lines]));
      bottom = Math.max(bottom, top + PANEL_HEAD + lines.length * ROW + GAP);
    }
  }
  // The notes fill the rest of the last row.
  const notes = [...NOTES, `${machine}.`].map((line, at) =>
    text(0, PANEL_HEAD + (at - 1) * ROW, line),
  );
  const height = bottom - GAP;
  const title = quick ? 'A quick run: these figures mean nothing' : TITLE;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}</style>`,
    `<rect class="card" x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="6"/>`,
    text(MARGIN, 34, title, 'title'),
    ...groups,
    group(MARGIN + PANEL_WIDTH, top, notes),
    '</svg>\n',
  ].join('\n');
}
