import { canonicalPath } from '../../../http/path-encoding.js';
import {
  captureParams,
  decodeParams,
  type Extension,
  splitExtension,
} from '../../../matching/read-path.js';
import type { Params } from '../../../route/fill.js';
import type { Extensions, Reader, Rival, Test } from './types.mjs';

/** 32-bit FNV-1a. */
export function hash(word: string): number {
  let sum = 0x811c9dc5;
  for (let at = 0; at < word.length; at++) sum = Math.imul(sum ^ word.charCodeAt(at), 0x1000193);
  return sum >>> 0;
}

/** Runs a test. A hashed word can match only if the text contains it, so it is looked up there. */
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

export function takes({ tests, dotted }: Extensions, name: string, isDotted = false): boolean {
  if (isDotted && !(dotted && exec(dotted, name))) return false;
  return tests.every((anyOf) => anyOf.some((test) => exec(test, name)));
}

export function extensionIn(path: string, extensions: Extensions): Extension | undefined {
  return splitExtension(path, extensions, extensions, takes);
}

/** The params that the server would read from the path, or `undefined` if it does not match. */
export function read(reader: Reader, written: string): Partial<Params> | undefined {
  const { pattern, keys = [], startsOptional, extensions } = reader;
  const regexp = { exec: (text: string) => exec(pattern, text) };
  const groups = keys.map((name) => ({ name }));
  const capture = (path: string): Params | undefined =>
    captureParams(regexp, groups, startsOptional, path);
  const path = canonicalPath(written);
  const split = extensions && extensionIn(path, extensions);
  const raw = (split && capture(split.stem)) ?? capture(path);
  return raw && decodeParams(raw);
}

export function isTakenBy(rival: Rival, path: string): boolean {
  const found = read(rival, path);
  if (found === undefined) return false;
  const { checks = [] } = rival;
  return checks.every(({ name, test }) => found[name] === undefined || exec(test, found[name]));
}
