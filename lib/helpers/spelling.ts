import type { Entry } from '../matching/entry.js';
import { extensionOf } from '../matching/extension.js';
import { missParam } from '../matching/fit.js';
import type { Matcher } from '../matching/matcher.js';
import { type HostNames, hostNamesOf } from '../matching/route-index.js';
import { canonicalPath, decodeParam, escapeAll } from '../route/encoding.js';
import { type Encoder, fill, type Params } from '../route/fill.js';
import { unusable } from './arguments.js';

/** From the plainest. An escape keeps a value from being read as a separator, extension or literal. */
const ENCODERS: readonly Encoder[] = [
  encodeURIComponent,
  (value) => encodeURIComponent(value).replace(/[-.~_!*'()]/g, escapeAll),
  (value) =>
    value.replace(
      /^(.?)(.*)$/su,
      (_, first: string, rest: string) => escapeAll(first) + encodeURIComponent(rest),
    ),
  escapeAll,
];

/** Writes a route's path so that it routes back to the same params. */
export class Speller {
  readonly #entry: Entry;
  readonly #matcher: Matcher;
  readonly #hosts: HostNames;

  constructor(entry: Entry, matcher: Matcher) {
    this.#entry = entry;
    this.#matcher = matcher;
    this.#hosts = hostNamesOf(entry.route);
  }

  spell(params: Readonly<Partial<Params>>, format: string | undefined): string {
    const { tokens, params: names } = this.#entry.route.pattern;
    let faithful: string | undefined;
    for (const encode of ENCODERS) {
      const stem = fill(tokens, params, encode) || '/';
      const path = format === undefined ? stem : `${stem}.${format}`;
      if (names.length === 0) return path;
      if (!this.#readsBack(path, params)) continue;
      if (!this.#isIntercepted(path, format)) return path;
      faithful ??= path;
    }
    // Where an earlier route takes every spelling, the table is at fault and not the value.
    if (faithful !== undefined) return faithful;
    const given = names.filter((name) => params[name] !== undefined);
    throw unusable(given.join(' and '), given.map((name) => params[name]).join(' and '));
  }

  #readsBack(path: string, params: Readonly<Partial<Params>>): boolean {
    const { route, takesExtension } = this.#entry;
    if (route.pattern.simple && !(takesExtension && path.includes('.'))) return true;
    if (/\/(?:\.|%2E){1,2}(?:\/|$)/.test(path)) return false;
    const read = this.#read(this.#entry, path);
    return read !== undefined && route.pattern.params.every((name) => read[name] === params[name]);
  }

  /** Whether `/posts/new` or `/posts/a.json` would go to another route than the one for ids. */
  #isIntercepted(path: string, format: string | undefined): boolean {
    const own = this.#entry;
    for (const other of this.#matcher.index.find(path, this.#hosts)) {
      const { constraints, kind } = other.route;
      if (other === own || kind === 'static') continue;
      if (other.shape === own.shape) {
        const takesDot = format === undefined && own.takesExtension && other.takesExtension;
        if (takesDot && extensionOf(path, constraints, this.#matcher.rules)) return true;
      } else if (other.order < own.order && other.methods.some((it) => own.methods.includes(it))) {
        const read = this.#read(other, path);
        if (read && !missParam(constraints, read)) return true;
      }
    }
    return false;
  }

  #read(entry: Entry, written: string): Partial<Params> | undefined {
    const path = canonicalPath(written);
    const split =
      entry.takesExtension && extensionOf(path, entry.route.constraints, this.#matcher.rules);
    const raw = (split && entry.capture(split.stem)) || entry.capture(path);
    return (
      raw && Object.fromEntries(Object.entries(raw).map(([name, it]) => [name, decodeParam(it)]))
    );
  }
}
