import { requiredFormat } from '../../helpers/same-name-routes.js';
import { decodeParam } from '../../http/path-encoding.js';
import type { CompiledRoute } from '../../matching/compiled-route.js';
import type { Segment } from '../../route/pattern.js';
import { hash } from '../browser-helpers/runtime/read.mjs';
import type { Plan } from './runtime/types.mjs';

type PathPlan = Pick<Plan, 'tokens' | 'extension' | 'escapes' | 'taken'>;

/** How to write a route's path so that the request reaches this route, with the same params. */
export function pathPlanOf(compiled: CompiledRoute, all: readonly CompiledRoute[]): PathPlan {
  const { tokens, variants, params } = compiled.route.pattern;
  const { format, formatChoice } = requiredFormat(compiled);
  const plan = { tokens, extension: formatChoice === undefined ? format : (true as const) };
  if (params.length === 0) return plan;

  const readers = [compiled];
  // Hashed, because the earlier route may be one that stays out of the client.
  const taken = new Set<number>();
  for (const earlier of all) {
    if (earlier === compiled) break;
    for (const theirs of earlier.route.pattern.variants) {
      for (const own of variants) {
        if (!canOverlap(own, theirs) || !sharesMethod(compiled, earlier)) continue;
        readers.push(earlier);
        for (const word of wordsAtParams(own, theirs)) taken.add(hash(word.toLowerCase()));
      }
    }
  }
  return {
    ...plan,
    escapes: escapesFor(readers),
    taken: taken.size > 0 ? [...taken].sort((a, b) => a - b) : undefined,
  };
}

function escapesFor(readers: readonly CompiledRoute[]): Plan['escapes'] {
  const segments = readers.flatMap(({ route }) => route.pattern.variants.flat());
  if (segments.some(({ kind }) => kind === 'mixed' || kind === 'wild')) return "[-.~_!*'()]";
  return readers.some(({ takesExtension }) => takesExtension) ? '[.]' : undefined;
}

function sharesMethod({ route }: CompiledRoute, other: CompiledRoute): boolean {
  return route.methods.some((method) => other.route.methods.includes(method));
}

/** Whether a path could match both. A false positive only causes an unneeded escape. */
function canOverlap(own: readonly Segment[], theirs: readonly Segment[]): boolean {
  for (const [at, segment] of own.entries()) {
    const other = theirs[at];
    if (other === undefined) return false;
    if (isGlob(segment) || isGlob(other)) return true;
    if (segment.kind !== 'literal' || other.kind !== 'literal') continue;
    if (segment.text.toLowerCase() !== other.text.toLowerCase()) return false;
  }
  return own.length === theirs.length;
}

function wordsAtParams(own: readonly Segment[], theirs: readonly Segment[]): string[] {
  return theirs.flatMap((other, at) =>
    other.kind === 'literal' && own[at]?.kind !== 'literal' ? (decodeParam(other.text) ?? []) : [],
  );
}

function isGlob({ kind }: Segment): boolean {
  return kind === 'glob' || kind === 'wild';
}
