import { distance } from 'fastest-levenshtein';
import type { Source } from './source.js';

/** Something wrong in what the app declared. */
export class Mistake extends Error {
  override name = 'OrionError';
  #located = false;

  /** Says which declaration is at fault. Blocks nest, and the innermost one has the say. */
  locate(declaration: string, source: Source): this {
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

/** The sentence to append to a complaint about `wrong`, or nothing if no known name is close. */
export function didYouMean(wrong: string, known: Iterable<string>): string {
  let closest: string | undefined;
  let fewestEdits = Math.max(2, wrong.length / 3) + 0.5;
  for (const name of known) {
    const edits = distance(wrong.toLowerCase(), name.toLowerCase());
    if (edits < fewestEdits) [closest, fewestEdits] = [name, edits];
  }
  return closest === undefined ? '' : ` Did you mean '${closest}'?`;
}

export function unknown(kind: string, wrong: string, known: readonly string[]): Mistake {
  const choices = known.length > 0 && known.length <= 20 ? ` Known: ${known.join(', ')}.` : '';
  return new Mistake(`Unknown ${kind} '${wrong}'.${didYouMean(wrong, known) || choices}`);
}

export function checkKeys(options: object, known: readonly string[], kind = 'option'): void {
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) throw unknown(kind, key, known);
  }
}
