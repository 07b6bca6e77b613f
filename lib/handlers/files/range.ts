/** Both ends are included. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

// The `range-parser` package is not used, because it rejects `bytes=-500` for a shorter file.
/**
 * The part of a file that a `Range` header asks for (RFC 9110, 14.1). `undefined` means the whole
 * file. That is the result for an unknown unit, a malformed header, several ranges or an empty
 * file.
 */
export function parseRange(header: string, size: number): ByteRange | 'unsatisfiable' | undefined {
  if (size === 0 || !/^bytes=/i.test(header)) return undefined;
  const specs = header
    .slice('bytes='.length)
    .split(',')
    .map((it) => it.trim())
    .filter(Boolean);
  const parts: ByteRange[] = [];
  for (const spec of specs) {
    const [, first = '', last = ''] = /^(\d*)-(\d*)$/.exec(spec) ?? [];
    if (first === '' && last === '') return undefined;
    const start = first === '' ? Math.max(size - Number(last), 0) : Number(first);
    const end = first === '' || last === '' ? Infinity : Number(last);
    if (end < start) return undefined;
    if (start < size) parts.push({ start, end: Math.min(end, size - 1) });
  }
  if (specs.length === 0 || parts.length > 1) return undefined;
  return parts[0] ?? 'unsatisfiable';
}
