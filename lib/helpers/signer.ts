import { createHmac, createSecretKey, type KeyObject, timingSafeEqual } from 'node:crypto';
import { types } from 'node:util';
import { listOf } from '../base/objects.js';
import { OrionError } from '../base/orion-error.js';
import { decodeParam } from '../http/path-encoding.js';
import { extensionOf } from '../matching/extension.js';
import type { Params } from '../route/fill.js';
import { shapeOf } from '../route/pattern.js';
import {
  hostParamsOf,
  type PathRules,
  type Route,
  type Signing,
  takesExtension,
} from '../route/route.js';

// Links that were already sent must verify in every later release, so never change `#message`. A
// new format needs a new VERSION, and this format must still be accepted.
const VERSION = 'koa-orion/signed-link/1';
const MIN_KEY_BYTES = 32;
// Parsers stop after a number of keys, so a flood of ignored keys could hide a signed one.
const MAX_IGNORED_KEYS = 32;

/** The query keys that signing adds. */
export const [EXPIRES, SIGNATURE] = ['expires', 'signature'] as const;

export interface SigningRules extends Signing {
  /** The query keys that are not signed. A `*` at the end stands for any text. */
  readonly ignore?: readonly string[];
}

/** A link, in the parts that are the same however it is encoded and wherever the router is mounted. */
export interface Link {
  readonly route: Route;
  /** Without any mount prefix. */
  readonly path: string;
  readonly params: Readonly<Partial<Params>>;
  /** Without its `?`. */
  readonly query: string;
}

/** Signs links with the first key, and verifies them with all. */
export class Signer {
  readonly #keys: readonly KeyObject[];
  readonly #rules: PathRules;

  constructor(keys: unknown, rules: PathRules) {
    this.#keys = listOf(keys).map(secretKey);
    this.#rules = rules;
  }

  get hasKeys(): boolean {
    return this.#keys.length > 0;
  }

  /** The link's query string, with its expiry and its signature. */
  sign(link: Link): string {
    const { expiresIn } = link.route.signed ?? {};
    const expires = expiresIn === undefined ? '' : `${EXPIRES}=${Date.now() + expiresIn}`;
    const query = [link.query, expires].filter(Boolean).join('&');
    const [signed = query] = signedQueries(query, link.route.signed);
    const message = this.#message({ ...link, query: signed });
    const signature = digest(this.#keys[0] as KeyObject, message);
    return `${query}${query && '&'}${SIGNATURE}=${signature}`;
  }

  /** Returns the reason why a link is rejected, or `undefined` if it is valid. */
  verify(link: Link): string | undefined {
    const pairs = new URLSearchParams(link.query);
    const [given, ...more] = pairs.getAll(SIGNATURE).map((it) => Buffer.from(it));
    if (given === undefined) return 'The link is not signed';
    const isSigned = (query: string): boolean => {
      if (!isUnambiguous(query)) return false;
      const message = this.#message({ ...link, query });
      return this.#keys.some((key) => {
        const wanted = Buffer.from(digest(key, message));
        return wanted.length === given.length && timingSafeEqual(wanted, given);
      });
    };
    if (more.length > 0 || !signedQueries(link.query, link.route.signed).some(isSigned)) {
      return 'The link is not valid';
    }
    const expires = pairs.get(EXPIRES);
    // A link without an expiry is rejected once its route has `expiresIn`. It would never expire.
    const isCurrent =
      expires === null ? link.route.signed?.expiresIn === undefined : Date.now() < Number(expires);
    return isCurrent ? undefined : 'The link has expired';
  }

  #message({ route, path, params, query }: Link): string {
    const { pattern, constraints, helper } = route;
    const pairs = new URLSearchParams(query);
    pairs.delete(SIGNATURE);
    pairs.sort();
    const extension = takesExtension(route) && extensionOf(path, constraints, this.#rules);
    return JSON.stringify([
      VERSION,
      helper,
      shapeOf(pattern.tokens),
      hostParamsOf(constraints).map((name) => params[name]?.toLowerCase() ?? null),
      pattern.params.map((name) => params[name] ?? null),
      extension ? extension.name : null,
      [...pairs],
    ]);
  }
}

export function isIgnored(key: string, patterns: readonly string[]): boolean {
  return patterns.some((it) => (it.endsWith('*') ? key.startsWith(it.slice(0, -1)) : key === it));
}

/** What a link's signature may cover. New links are signed with the first of these queries. */
function signedQueries(
  query: string,
  { ignore }: SigningRules = { expiresIn: undefined },
): string[] {
  if (ignore === undefined) return [query];
  const pairs = query.split('&');
  const keys = pairs.map(
    (pair) => decodeParam(pair.replace(/=.*/s, '').replaceAll('+', ' ')) ?? '',
  );
  const ignored = keys.map((key) => isIgnored(key, ignore));
  if (ignored.filter(Boolean).length > MAX_IGNORED_KEYS) return [query];
  // A link from before the route had `ignore` was signed with every key in front of its signature.
  const end = keys.indexOf(SIGNATURE);
  const withoutIgnored = pairs.filter((_, at) => !ignored[at]).join('&');
  const withoutAppended = pairs.filter((_, at) => !ignored[at] || at < end).join('&');
  return [...new Set([withoutIgnored, withoutAppended, query])];
}

/** Whether all query parsers would read the same pairs. Helpers only write queries that pass. */
function isUnambiguous(query: string): boolean {
  // Koa 3 drops a leading `?`. Empty pairs count against a parser's limit, and could hide a key.
  if (query.startsWith('?') || query.includes('&&')) return false;
  // Parsers differ in how they handle an invalid escape.
  if (decodeParam(query) === undefined) return false;
  // `qs` ends a key at `]=`, even after an earlier `=`.
  return query.split('&').every((pair) => {
    const closing = pair.search(/(?<=\]|%5d)=/i);
    return closing === -1 || closing === pair.indexOf('=');
  });
}

function digest(key: KeyObject, message: string): string {
  return createHmac('sha256', key).update(message).digest('base64url');
}

function secretKey(key: unknown, at: number): KeyObject {
  const bytes = typeof key === 'string' ? Buffer.from(key) : key;
  if (types.isUint8Array(bytes) && bytes.length >= MIN_KEY_BYTES) return createSecretKey(bytes);
  const problem = types.isUint8Array(bytes) ? 'too short' : 'missing';
  throw new OrionError(
    `keys[${at}] is ${problem}. A key is a string or Buffer of ${MIN_KEY_BYTES} bytes or more, ` +
      'such as `openssl rand -hex 32` prints.',
  );
}
