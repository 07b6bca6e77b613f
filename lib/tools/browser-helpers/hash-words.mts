import { hash } from './runtime/read.mjs';
import type { HashedRegExp } from './runtime/types.mjs';

// One token of a RegExp's source. Only the `word` group is literal text.
const PIECE = new RegExp(
  [
    String.raw`\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|k<[^>]*>|\d+|.)`,
    String.raw`\{\d+(?:,\d*)?\}`,
    String.raw`\(\?(?:<[^=!>][^>]*>|[ims-]+:)`,
    // A letter with a quantifier is not part of the word before it.
    String.raw`(?<word>(?:[\p{L}\p{N}](?![*+?{]))+)`,
    '.',
  ].join('|'),
  'gsu',
);

/** Replaces each literal word in a RegExp with its hash. */
export function hashWords({ source, flags }: RegExp): HashedRegExp {
  const parts: HashedRegExp['parts'][number][] = [];
  let classDepth = 0;
  for (const { 0: piece, groups } of source.matchAll(PIECE)) {
    if (piece === '[' && (classDepth === 0 || flags.includes('v'))) classDepth++;
    if (piece === ']' && classDepth > 0) classDepth--;
    if (groups?.word !== undefined && classDepth === 0) {
      parts.push([piece.length, hash(flags.includes('i') ? piece.toLowerCase() : piece)]);
    } else if (typeof parts.at(-1) === 'string') parts.push(`${parts.pop() as string}${piece}`);
    else parts.push(piece);
  }
  return { parts, flags };
}
