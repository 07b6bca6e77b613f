import { encodeParam, escapeAll } from '../../http/path-encoding.js';
import { type Encoder, fillPath, type Params, type Token } from '../../route/fill.js';
import { unusableValue } from './values.js';

/** What a route needs to know to choose how its params are escaped. */
export interface PathWriter {
  readonly tokens: readonly Token[];
  readonly names: readonly string[];
  /** Whether the route is certain to find in this path the params that were written. */
  isPlain(path: string): boolean;
  /** The params that the route finds in a path. */
  read(path: string): Partial<Params> | undefined;
  /** Whether an earlier route would get the request. A browser cannot always tell. */
  isTaken(path: string, format: string | undefined): boolean | 'perhaps';
}

// Scores for an encoded path, from worst to best.
const MISREAD = 0;
const TAKEN = 1;
const PERHAPS_TAKEN = 2;
const FREE = 3;

/**
 * Ordered from the least escaping to the most. Escaping stops a value from being read as a
 * separator, an extension or another route's literal.
 */
const ENCODERS: readonly Encoder[] = [
  encodeParam,
  escapePunctuation,
  (value) =>
    value.replace(
      /^(.?)(.*)$/su,
      (_, first: string, rest: string) => escapeAll(first) + encodeURIComponent(rest),
    ),
  escapeAll,
];

/** Writes a route's path so that it routes back to the same params. */
export function writePath(
  writer: PathWriter,
  params: Readonly<Partial<Params>>,
  format: string | undefined,
): string {
  const plain = spell(writer, params, format, encodeParam);
  let bestScore = scoreOf(writer, params, format, plain);
  if (bestScore === FREE) return plain;

  // If an earlier route matches every encoding, escaping cannot help, so the plainest is used.
  let best: Encoder = encodeParam;
  let bestPath = plain;
  for (const encode of ENCODERS.slice(1)) {
    const path = spell(writer, params, format, encode);
    const score = scoreOf(writer, params, format, path);
    if (score > bestScore) [best, bestPath, bestScore] = [encode, path, score];
    if (score === FREE) break;
  }
  const given = writer.names.filter((name) => params[name] !== undefined);
  if (bestScore === MISREAD) {
    throw unusableValue(given.join(' and '), given.map((name) => params[name]).join(' and '));
  }
  if (given.length < 2) return bestPath;

  const plainer = ENCODERS.slice(0, ENCODERS.indexOf(best));
  // Usually only one param needs the escapes, so each gets the plainest encoder that is as good.
  for (const name of given) {
    const others = best;
    for (const own of plainer) {
      const encode: Encoder = (value, key) => (key === name ? own : others)(value, key);
      const path = spell(writer, params, format, encode);
      if (path !== bestPath && scoreOf(writer, params, format, path) < bestScore) continue;
      [best, bestPath] = [encode, path];
      break;
    }
  }
  return bestPath;
}

/** Keeps a value from being read as an extension, or as the separator in `:from-:to`. */
export function escapePunctuation(value: string): string {
  return encodeURIComponent(value).replace(/[-.~_!*'()]/g, escapeAll);
}

function spell(
  { tokens }: PathWriter,
  params: Readonly<Partial<Params>>,
  format: string | undefined,
  encode: Encoder,
): string {
  const stem = fillPath(tokens, params, encode) || '/';
  return format === undefined ? stem : `${stem}.${format}`;
}

function scoreOf(
  writer: PathWriter,
  params: Readonly<Partial<Params>>,
  format: string | undefined,
  path: string,
): number {
  if (writer.names.length === 0) return FREE;
  if (!writer.isPlain(path)) {
    const found = !/\/(?:\.|%2E){1,2}(?:\/|$)/.test(path) && writer.read(path);
    if (!found || writer.names.some((name) => found[name] !== params[name])) return MISREAD;
  }
  const isTaken = writer.isTaken(path, format);
  if (isTaken === 'perhaps') return PERHAPS_TAKEN;
  return isTaken ? TAKEN : FREE;
}
