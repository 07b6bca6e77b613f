import { paint, type Style } from './paint.js';
import { widthOf, wrap } from './text-width.js';

export interface Column {
  readonly heading: string;
  readonly style?: Style;
  /** The notes start in this column. */
  readonly hasNotes?: boolean;
}

export interface Row {
  readonly cells: readonly string[];
  /** These go on a line of their own. */
  readonly notes: readonly string[];
}

const GAP = 2;
// Wide enough for every heading, and for PUT|PATCH.
const MIN_COLUMN_WIDTH = 9;

/** The width of the table if each column is as wide as its longest cell. */
export function fullWidth(columns: readonly Column[], rows: readonly Row[]): number {
  return total(cellWidths(columns, rows).map(([longest = 0]) => longest));
}

/** Every cell starts under its heading, no line is wider than `maxWidth`, and nothing is cut. */
export function layOut(
  columns: readonly Column[],
  rows: readonly Row[],
  maxWidth: number,
): string[] {
  const widths = columnWidths(columns, rows, maxWidth);
  const starts = widths.map((_, column) => total(widths.slice(0, column)) + GAP);
  const indent = starts[columns.findIndex(({ hasNotes }) => hasNotes)] ?? 0;
  const headings = columns.map(({ heading }) => heading);
  return [
    ...cellLines(headings, starts, maxWidth, () => 'dim'),
    ...rows.flatMap(({ cells, notes }) => [
      ...cellLines(cells, starts, maxWidth, (column) => columns[column]?.style),
      ...noteLines(notes, indent, maxWidth),
    ]),
  ];
}

function total(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + width + GAP, -GAP);
}

/** The widths of the cells in each column, in descending order. */
function cellWidths(columns: readonly Column[], rows: readonly Row[]): number[][] {
  return columns.map(({ heading }, column) =>
    [heading, ...rows.map(({ cells }) => cells[column] ?? '')].map(widthOf).sort((a, b) => b - a),
  );
}

/** Narrows the column with the fewest overflowing cells, until the table fits. */
function columnWidths(
  columns: readonly Column[],
  rows: readonly Row[],
  maxWidth: number,
): number[] {
  const all = cellWidths(columns, rows).map((cells, column) => ({
    cells,
    width: Math.min(cells[0] ?? 0, maxWidth),
    // The last column has no next column to overflow into.
    minWidth: column === columns.length - 1 ? maxWidth / 4 : MIN_COLUMN_WIDTH,
  }));
  const cost = ({ cells, width }: (typeof all)[number]): number =>
    cells.findLastIndex((cell) => cell >= width);
  while (total(all.map(({ width }) => width)) > maxWidth) {
    const [cheapest] = all
      .filter(({ width, minWidth }) => width > minWidth)
      .sort((a, b) => cost(a) - cost(b));
    if (cheapest === undefined) break;
    cheapest.width--;
  }
  return all.map(({ width }) => width);
}

/**
 * A long cell overflows its column, so that it can be copied in one piece, and the row continues on
 * the next line. A cell wraps only at the edge of the screen.
 */
function cellLines(
  cells: readonly string[],
  starts: readonly number[],
  maxWidth: number,
  styleOf: (column: number) => Style | undefined,
): string[] {
  const lines: string[] = [];
  let [line, used] = ['', 0];
  for (const [column, cell] of cells.entries()) {
    const [start, style] = [starts[column] ?? 0, styleOf(column)];
    for (const part of cell === '' ? [] : wrap(cell, maxWidth - start)) {
      if (used > 0 && used + GAP > start) {
        lines.push(line);
        [line, used] = ['', 0];
      }
      line += ' '.repeat(start - used) + (style ? paint(style, part) : part);
      used = start + widthOf(part);
    }
  }
  return [...lines, line];
}

function noteLines(notes: readonly string[], indent: number, maxWidth: number): string[] {
  if (notes.length === 0) return [];
  return wrap(notes.join('; '), maxWidth - indent - 2).map(
    (line, at) => ' '.repeat(indent) + paint('dim', `${at === 0 ? '└' : ' '} ${line}`),
  );
}
