import { shortPath } from '../base/source-location.js';
import type { RouteRecord } from '../route/record.js';
import { verbsOf } from '../route/route.js';
import type { App } from './load.js';
import { paint, plural, type Style } from './paint.js';
import type { Flags, Outcome } from './usage.js';

const HEADINGS = ['Helper', 'Method', 'Path', 'Target', 'Source'];
const STYLES: readonly (Style | undefined)[] = ['cyan', 'green', 'bold', undefined, 'dim'];
const GAP = '  ';

interface Row {
  readonly cells: readonly string[];
  /** Constraints and middleware, which go on a line of their own. */
  readonly notes: readonly string[];
}

export function listRoutes({ routes }: App, { grep = '', json }: Flags): Outcome {
  const nameOf = fileNamer(routes.table);
  const found = routes.table
    .map((record) => ({ record, row: rowOf(record, nameOf) }))
    .filter(({ row }) =>
      [...row.cells, ...row.notes].join(' ').toLowerCase().includes(grep.toLowerCase()),
    );
  if (json) {
    return {
      text: JSON.stringify(
        found.map(({ record }) => ({ ...record, helper: record.helper ?? null })),
        null,
        2,
      ),
      status: 0,
    };
  }
  if (found.length === 0) {
    return { text: grep ? `No route mentions '${grep}'.` : 'There are no routes.', status: 0 };
  }
  const table = layOut(
    found.map(({ row }) => row),
    process.stdout.columns || 100,
  );
  return { text: [...table, '', plural(found.length, 'route')].join('\n'), status: 0 };
}

function rowOf(record: RouteRecord, nameOf: (file: string) => string): Row {
  const { helper, path, target, constraints, middleware, file, line } = record;
  return {
    cells: [
      helper ? `${helper}Path` : '',
      verbsOf(record),
      path,
      target,
      `${nameOf(file)}:${line}`,
    ],
    notes: [...constraints, ...(middleware.length > 0 ? [`use ${middleware.join(', ')}`] : [])],
  };
}

/** Names files from the folder that they all share. */
function fileNamer(table: readonly RouteRecord[]): (file: string) => string {
  const paths = [...new Set(table.map(({ file }) => shortPath(file)))];
  let shared = paths[0]?.replace(/[^/\\]*$/, '') ?? '';
  while (!paths.every((path) => path.startsWith(shared))) {
    shared = shared.replace(/[^/\\]*[/\\]$/, '');
  }
  return (file) => shortPath(file).slice(shared.length);
}

function layOut(rows: readonly Row[], room: number): string[] {
  const all = [{ cells: HEADINGS, notes: [] }, ...rows];
  const widths = columnWidths(all, room);
  const starts = widths.map((_, column) =>
    widths.slice(0, column).reduce((sum, width) => sum + width + GAP.length, 0),
  );
  return all.flatMap(({ cells, notes }, at) => [
    ...cellLines(cells, starts, room, (column) => (at === 0 ? 'dim' : STYLES[column])),
    ...wrap(notes, starts[2] ?? 0, room).map((line) => paint('dim', line)),
  ]);
}

/** Wide enough for every cell, less what the longest must give up for the table to fit. */
function columnWidths(rows: readonly Row[], room: number): number[] {
  const lengths = HEADINGS.map((_, column) => rows.map(({ cells }) => cells[column]?.length ?? 0));
  const widths = lengths.map((column) => column.reduce((a, b) => Math.max(a, b)));
  const overflowing = (column: number): number =>
    lengths[column]?.filter((length) => length >= (widths[column] ?? 0)).length ?? 0;
  while (widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) > room) {
    const [cheapest] = [0, 2, 3]
      .filter((column) => (widths[column] ?? 0) > 8)
      .sort((a, b) => overflowing(a) - overflowing(b));
    if (cheapest === undefined) break;
    widths[cheapest] = (widths[cheapest] ?? 0) - 1;
  }
  return widths;
}

/** Nothing is cut: a cell that overflows pushes the next ones along, or on to a new line. */
function cellLines(
  cells: readonly string[],
  starts: readonly number[],
  room: number,
  styleOf: (column: number) => Style | undefined,
): string[] {
  const lines: string[] = [];
  let [line, used] = ['', 0];
  for (const [column, cell] of cells.entries()) {
    const home = starts[column] ?? 0;
    let start = used === 0 ? home : Math.max(home, used + GAP.length);
    if (start + cell.length > room && used > 0) {
      lines.push(line);
      [line, used, start] = ['', 0, Math.max(0, Math.min(home, room - cell.length))];
    }
    const style = styleOf(column);
    line += ' '.repeat(start - used) + (style ? paint(style, cell) : cell);
    used = start + cell.length;
  }
  return [...lines, line];
}

function wrap(notes: readonly string[], indent: number, room: number): string[] {
  const lines: string[] = [];
  for (const word of notes.length > 0 ? notes.join('; ').split(' ') : []) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < room) {
      lines[lines.length - 1] = `${last} ${word}`;
    } else lines.push(`${' '.repeat(indent)}${last === undefined ? '└' : ' '} ${word}`);
  }
  return lines;
}
