import { inspect } from 'node:util';
import { shortPath } from '../base/source-location.js';
import { recordOf } from '../route/record.js';
import { verbsOf } from '../route/route.js';
import { contractOf } from '../tools/inspect/contract.js';
import { type LayerRecord, layerRecords } from './layers.js';
import type { App } from './load.js';
import { plural } from './paint.js';
import { type Column, fullWidth, layOut, type Row } from './table.js';
import type { Flags, Outcome } from './usage.js';

const COLUMNS: readonly Column[] = [
  { heading: 'Method', style: 'green' },
  { heading: 'Path', style: 'bold', hasNotes: true },
  { heading: 'Target' },
];
const SOURCE: Column = { heading: 'Source', style: 'dim' };
const DEFAULT_WIDTH = 100;
const MIN_WIDTH = 40;

interface Listed extends Row {
  readonly record: LayerRecord;
  readonly source: string;
}

export function listRoutes(app: App, { grep = '', json }: Flags): Outcome {
  const { koaRouter } = app;
  const records: readonly LayerRecord[] = koaRouter
    ? layerRecords(koaRouter)
    : [...routeRecords(app), ...directRecords(app)];
  const sourceOf = sourceNamer(records);
  const found = records
    .map((record) => ({ ...rowOf(record), record, source: sourceOf(record) }))
    .filter(({ cells, source, notes }) =>
      [...cells, source, ...notes].join(' ').toLowerCase().includes(grep.toLowerCase()),
    );
  if (json) {
    const plain = found.map(({ record }) => ({ ...record, helper: record.helper ?? null }));
    return { text: JSON.stringify(plain, jsonReplacer, 2), status: 0 };
  }
  if (found.length === 0) {
    return { text: grep ? `No route mentions '${grep}'.` : 'There are no routes.', status: 0 };
  }
  const table = tableOf(koaRouter ? 'Name' : 'Helper', found);
  const count = found.filter(
    ({ record }) => record.kind !== 'use' && record.kind !== 'direct',
  ).length;
  return { text: [...table, '', plural(count, 'route')].join('\n'), status: 0 };
}

function routeRecords({ internals }: App): LayerRecord[] {
  return internals.matcher.compiledRoutes.map(({ route }) => {
    const contract = contractOf(route);
    return { ...recordOf(route), ...(Object.keys(contract).length > 0 && { contract }) };
  });
}

/** The `direct` helpers, which have no route. */
function directRecords({ internals }: App): LayerRecord[] {
  return [...internals.namedRoutes.directs.values()].map(({ name, build, source }) => {
    const { file, line } = source.frame;
    const target = build.name || '(anonymous)';
    return {
      kind: 'direct',
      methods: [],
      path: '',
      params: [],
      helper: name,
      target,
      constraints: [],
      middleware: [],
      file,
      line,
    };
  });
}

function rowOf(record: LayerRecord): Row {
  const { kind, methods, helper, path, target, constraints, middleware, meta, file } = record;
  const facts = Object.entries(meta ?? {}).map(
    ([key, value]) =>
      `${key}: ${inspect(value, { breakLength: Infinity, compact: true, depth: 4 })}`,
  );
  return {
    cells: [
      // Only Orion's routes have a source, and helpers.
      helper ? `${helper}${file === null ? '' : kind === 'direct' ? 'Url' : 'Path'}` : '',
      kind === 'use' || kind === 'direct' ? kind.toUpperCase() : verbsOf({ kind, methods }),
      path,
      target,
    ].map(oneLine),
    notes: [
      ...constraints,
      ...(middleware.length > 0 ? [`use ${middleware.join(', ')}`] : []),
      ...Object.entries(record.contract ?? {}).map((fact) => fact.join(' ')),
      ...(facts.length > 0 ? [`meta ${facts.join(', ')}`] : []),
    ].map(oneLine),
  };
}

function oneLine(text: string): string {
  return text.replace(/\s*\p{Control}+\s*/gu, ' ');
}

/** Converts the values in `meta` that `JSON.stringify` would reject or lose. */
function jsonReplacer(_: string, value: unknown): unknown {
  if (value instanceof Set || value instanceof Map) return [...value];
  if (typeof value === 'function') return inspect(value);
  return typeof value === 'bigint' || value instanceof RegExp ? String(value) : value;
}

/** Shows each source file relative to the folder that all of the files share. */
function sourceNamer(records: readonly LayerRecord[]): (record: LayerRecord) => string {
  const paths = [...new Set(records.flatMap(({ file }) => (file === null ? [] : shortPath(file))))];
  let shared = paths[0]?.replace(/[^/\\]*$/, '') ?? '';
  while (!paths.every((path) => path.startsWith(shared))) {
    shared = shared.replace(/[^/\\]*[/\\]$/, '');
  }
  return ({ file, line }) =>
    file === null ? '' : `${shortPath(file).slice(shared.length)}:${line}`;
}

/** On a narrow screen, the source moves from its own column to the notes. */
function tableOf(firstHeading: string, rows: readonly Listed[]): string[] {
  const maxWidth = screenWidth();
  const columns: Column[] = [{ heading: firstHeading, style: 'cyan' }, ...COLUMNS];
  if (rows.every(({ source }) => source === '')) return layOut(columns, rows, maxWidth);

  const wide = rows.map(({ cells, source, notes }) => ({ cells: [...cells, source], notes }));
  if (maxWidth >= DEFAULT_WIDTH || fullWidth([...columns, SOURCE], wide) <= maxWidth) {
    return layOut([...columns, SOURCE], wide, maxWidth);
  }
  const narrow = rows.map(({ cells, source, notes }) => ({
    cells,
    notes: source === '' ? notes : [source, ...notes],
  }));
  return layOut(columns, narrow, maxWidth);
}

function screenWidth(): number {
  const asked = Number(process.env.COLUMNS);
  const maxWidth =
    process.stdout.columns || (Number.isInteger(asked) && asked > 0 ? asked : DEFAULT_WIDTH);
  return Math.max(maxWidth, MIN_WIDTH);
}
