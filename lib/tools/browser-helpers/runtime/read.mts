import type { Extensions, Params, Reader, Test } from './types.mjs';

/** 32-bit FNV-1a. */
export function hash(word: string): number {
  let sum = 0x811c9dc5;
  for (let at = 0; at < word.length; at++) sum = Math.imul(sum ^ word.charCodeAt(at), 0x1000193);
  return sum >>> 0;
}

/** A hashed word matters only if the text has it, and then the text can tell us what it is. */
export function exec(test: Test, text: string): RegExpExecArray | null {
  if (test instanceof RegExp) return test.exec(text);
  const source = test.parts.map((part) => {
    if (typeof part === 'string') return part;
    const [length, wanted] = part;
    for (let at = 0; at + length <= text.length; at++) {
      const word = text.slice(at, at + length);
      const found = hash(test.flags.includes('i') ? word.toLowerCase() : word) === wanted;
      if (found && /^[\p{L}\p{N}]+$/u.test(word)) return word;
    }
    return '(?!)';
  });
  return new RegExp(source.join(''), test.flags).exec(text);
}

export function takes({ tests }: Extensions, name: string): boolean {
  return tests.every((anyOf) => anyOf.some((test) => exec(test, name)));
}

/** The path without its extension, if that is one of these. */
export function stemOf(path: string, extensions: Extensions): string | undefined {
  const { dotted, strict, sensitive } = extensions;
  const trimmed = strict ? path : path.replace(/\/$/, '');
  const lastSegment = trimmed.lastIndexOf('/') + 1;
  const lastDot = trimmed.lastIndexOf('.');
  for (const dot of [trimmed.lastIndexOf('.', lastDot - 1), lastDot]) {
    if (dot < lastSegment || (dot === lastSegment && dot > 1)) continue;
    const name = sensitive ? trimmed.slice(dot + 1) : trimmed.slice(dot + 1).toLowerCase();
    const isWhole = dot === lastDot || (dotted && exec(dotted, name));
    if (isWhole && takes(extensions, name)) return trimmed.slice(0, dot);
  }
  return undefined;
}

/** The params that the server would find in a path, if it fits. */
export function read(reader: Reader, written: string): Params | undefined {
  const { pattern, keys = [], startsOptional, extensions } = reader;
  const capture = (path: string): RegExpExecArray | null =>
    exec(pattern, path) ??
    (startsOptional && /^\/\/?$/.test(path) ? exec(pattern, path.slice(1)) : null);
  const path = written.replaceAll("'", '%27');
  const stem = extensions && stemOf(path, extensions);
  const found = (stem !== undefined && capture(stem)) || capture(path);
  if (!found) return undefined;
  const params: Params = Object.create(null) as Params;
  for (const [at, raw] of found.slice(1).entries()) {
    if (raw !== undefined) params[keys[at] as string] = decode(raw);
  }
  return params;
}

function decode(raw: string): string | undefined {
  try {
    return decodeURIComponent(raw);
  } catch {
    return undefined;
  }
}
