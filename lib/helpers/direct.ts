import { inspect } from 'node:util';
import type { SourceLocation } from '../base/source-location.js';

/** A helper that the app has written itself, for a URL that no route serves. */
export interface Direct {
  /** Without `Url`. */
  readonly name: string;
  readonly build: (...values: unknown[]) => unknown;
  readonly source: SourceLocation;
}

export function directUrl({ name, build }: Direct, args: readonly unknown[]): string {
  const url = build(...args);
  if (typeof url === 'string' || url instanceof URL) return String(url);
  throw new TypeError(
    `${name}Url() must give a string or a URL. Got ${inspect(url, { depth: 0 })}.`,
  );
}
