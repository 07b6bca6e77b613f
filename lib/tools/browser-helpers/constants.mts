import { types } from 'node:util';
import { isIdentifier } from '../../base/strings.js';

/** The fields whose values many routes share, each with the prefix for its constants' names. */
const SHARED = new Map([
  ['extensions', 'extensions'],
  ['twins', 'extensions'],
  ['rivals', 'rival'],
  ['writer', 'writer'],
]);

/** The arrays that are written even when they are empty. */
const REQUIRED = ['tokens', 'labels'];

/** Writes values as JavaScript literals, which a bundler can remove if they are unused. */
export class Constants {
  readonly #names = new Map<string, string>();

  /** The declarations, with each constant after the constants that it uses. */
  get declarations(): string[] {
    return [...this.#names].map(([source, name]) => `const ${name} = ${source};`);
  }

  /** The name of a constant that holds the value. */
  add(kind: string, value: unknown): string {
    const source = this.#sourceOf(value);
    const name = this.#names.get(source) ?? `${kind}${this.#names.size + 1}`;
    this.#names.set(source, name);
    return name;
  }

  #sourceOf(value: unknown, kind?: string): string {
    if (Array.isArray(value)) return `[${value.map((it) => this.#sourceOf(it, kind)).join(', ')}]`;
    if (kind !== undefined) return this.add(kind, value);
    if (typeof value === 'bigint' || types.isRegExp(value)) return String(value);
    if (typeof value !== 'object' || value === null) return JSON.stringify(value);
    const fields = Object.entries(value)
      .filter(([, it]) => it !== undefined && it !== false)
      .filter(([key, it]) => !Array.isArray(it) || it.length > 0 || REQUIRED.includes(key))
      .map(([key, it]) => {
        // `defaults` has the app's own keys, with text for values.
        const source = this.#sourceOf(it, typeof it === 'object' ? SHARED.get(key) : undefined);
        return `${isIdentifier(key) ? key : JSON.stringify(key)}: ${source}`;
      });
    return `{ ${fields.join(', ')} }`;
  }
}
