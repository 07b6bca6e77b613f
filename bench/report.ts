import { EARLIER } from './release.js';
import { median, ratio, type Samples } from './samples.js';

/** One quantity, measured for several contenders. */
export interface Measurement {
  /** The name by which the chart finds it. */
  readonly id?: string;
  readonly title: string;
  readonly samples: Samples;
  /** Text to show for contenders that have no samples, such as "over 60 s". */
  readonly failures?: Readonly<Record<string, string>>;
}

/** A ratio to show. If `to` is an array, the ratio is to the contender with the lowest median. */
export type Comparison = readonly [name: string, to: string | readonly string[], label?: string];

export interface Table {
  readonly title: string;
  readonly measurements: readonly Measurement[];
  readonly comparisons: readonly Comparison[];
  readonly notes?: readonly string[];
}

export interface Results {
  readonly machine: string;
  /** Whether the run was made with `--quick`. */
  readonly quick: boolean;
  readonly sections: Record<string, readonly Table[]>;
}

export const AGAINST_EARLIER = EARLIER.map((name): Comparison => ['Orion', name]);

export function rounded(value: number): string {
  const digits = value < 1 ? 2 : value < 10 ? 1 : 0;
  return value.toLocaleString('en', { maximumFractionDigits: digits });
}

function valueCell({ samples, failures }: Measurement, name: string): string {
  return samples[name] ? rounded(median(samples[name])) : (failures?.[name] ?? '');
}

function ratioCell({ samples }: Measurement, [name, to]: Comparison): string {
  const [best] = [to]
    .flat()
    .filter((peer) => peer in samples)
    .toSorted((a, b) => median(samples[a]) - median(samples[b]));
  return name in samples && best ? ratio(samples, name, best).toFixed(2) : '';
}

const transpose = (rows: readonly string[][]): string[][] =>
  rows[0]!.map((_, column) => rows.map((row) => row[column]!));

function cellsOf({ measurements, comparisons }: Table): string[][] {
  const names = new Set(
    measurements.flatMap(({ samples, failures }) => Object.keys({ ...samples, ...failures })),
  );
  const rows = [
    ['', ...measurements.map(({ title }) => title)],
    ...[...names].map((name) => [name, ...measurements.map((each) => valueCell(each, name))]),
    ...comparisons.map(([name, to, label = 'best peer']) => [
      `**${name} ÷ ${typeof to === 'string' ? to : label}**`,
      ...measurements.map((each) => ratioCell(each, [name, to])),
    ]),
  ].filter((row) => row.slice(1).some(Boolean));
  // A page has room for many rows, but for few columns.
  return measurements.length > 4 ? transpose(rows) : rows;
}

export function markdown(table: Table): string {
  const [head = [], ...body] = cellsOf(table);
  const widths = transpose([head, ...body]).map((cells) =>
    Math.max(3, ...cells.map(({ length }) => length)),
  );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, at) => cell.padEnd(widths[at]!)).join(' | ')} |`;
  const grid = [head, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
  return [`${table.title}:`, grid, ...(table.notes ?? [])].join('\n\n');
}
