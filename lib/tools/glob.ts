/** The RegExp for a glob of `--only`, which has `*`, `?`, `[a-z]` and `{a,b}`, and ignores case. */
export function patternOf(glob: string): RegExp {
  const source = glob.replace(
    /\{([^{}]*)\}|\[(!?)([\p{L}\p{N}-]+)\]|\*+|[^\p{L}\p{N}]/gu,
    sourceOf,
  );
  return new RegExp(`^(?:${source})$`, 'iu');
}

function sourceOf(piece: string, choices?: string, not?: string, letters?: string): string {
  if (choices !== undefined) {
    const sources = choices.split(',').map((it) => patternOf(it).source.slice(1, -1));
    return `(?:${sources.join('|')})`;
  }
  if (letters !== undefined) return `[${not && '^'}${letters}]`;
  if (piece.startsWith('*')) return '.*';
  return piece === '?' ? '.' : `\\u{${piece.codePointAt(0)?.toString(16)}}`;
}
