import { inspect } from 'node:util';
import { lazy } from './memoize.js';
import type { SourceLocation } from './source-location.js';

const levenshtein = lazy(
  () => require('fastest-levenshtein') as typeof import('fastest-levenshtein'),
);

/**
 * A mistake in how the app uses Orion, such as an invalid route or option. Most are thrown at
 * start-up, with the file and line of the declaration in the message.
 */
export class OrionError extends Error {
  override name = 'OrionError';
  #located = false;

  /**
   * Adds the declaration and its source line to the message. Only the first call has an effect, so
   * the innermost block is the one reported.
   */
  locate(declaration: string, source: SourceLocation): this {
    if (this.#located) return this;
    this.#located = true;
    const located = `${declaration} at ${source.toString()}: ${this.message}`;
    this.stack = this.stack?.replace(this.message, () => located);
    this.message = located;
    return this;
  }
}

export function warning(message: string): Error {
  return Object.assign(new Error(message), { name: 'OrionWarning' });
}

/** Returns " Did you mean 'x'?" for the closest known name, or `''` if no name is close. */
export function didYouMean(wrong: string, known: Iterable<string>): string {
  let closest: string | undefined;
  let fewestEdits = Math.max(2, wrong.length / 3) + 0.5;
  for (const name of known) {
    const edits = levenshtein().distance(wrong.toLowerCase(), name.toLowerCase());
    if (edits < fewestEdits) [closest, fewestEdits] = [name, edits];
  }
  return closest === undefined ? '' : ` Did you mean '${closest}'?`;
}

export function unknownName(kind: string, wrong: unknown, known: readonly string[]): OrionError {
  if (typeof wrong !== 'string') return wrongType(`Each ${kind}`, 'given by its name', wrong);
  const choices = known.length > 0 && known.length <= 20 ? ` Known: ${known.join(', ')}.` : '';
  return new OrionError(`Unknown ${kind} '${wrong}'.${didYouMean(wrong, known) || choices}`);
}

// Rails option names that are too different from Orion's for `didYouMean` to find.
const RAILS_OPTIONS = new Map([['as', ['helper', 'helperPrefix']]]);

export function checkKeys(options: unknown, known: readonly string[], kind = 'option'): void {
  if (typeof options !== 'object' || options === null) {
    throw wrongType(`Each ${kind}`, `in an object, such as { ${known[0]}: … }`, options);
  }
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    const ours = RAILS_OPTIONS.get(key)?.find((name) => known.includes(name));
    throw ours
      ? new OrionError(`Unknown ${kind} '${key}'. Did you mean '${ours}'?`)
      : unknownName(kind, key, known);
  }
}

/** Checks that each of these values is a string, or is not given. */
export function checkStrings(values: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined && typeof value !== 'string') throw wrongType(name, 'a string', value);
  }
}

export function wrongType(subject: string, wanted: string, given: unknown): OrionError {
  return new OrionError(`${subject} must be ${wanted}. Got ${inspect(given, { depth: 0 })}.`);
}
