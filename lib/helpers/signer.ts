import { createHmac, createSecretKey, type KeyObject, timingSafeEqual } from 'node:crypto';
import { types } from 'node:util';
import { listOf } from '../base/objects.js';
import { OrionError } from '../base/orion-error.js';
import { decodeParam } from '../http/path-encoding.js';
import { extensionOf } from '../matching/extension.js';
import type { Params } from '../route/fill.js';
import { shapeOf } from '../route/pattern.js';
import { hostParamsOf, type PathRules, type Route, takesExtension } from '../route/route.js';

// Links that have been mailed must verify in every later release. So `message` never changes:
// another format would come with another VERSION, and this one would still be read.
const VERSION = 'koa-orion/signed-link/1';
const SHORTEST_KEY = 32;

/** The query keys that signing adds. */
export const [EXPIRES, SIGNATURE] = ['expires', 'signature'] as const;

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
    const signature = digest(this.#keys[0] as KeyObject, this.#message({ ...link, query }));
    return `${query}${query && '&'}${SIGNATURE}=${signature}`;
  }

  /** What is wrong with a link, if anything is. */
  verify(link: Link): string | undefined {
    const pairs = new URLSearchParams(link.query);
    const [given, ...more] = pairs.getAll(SIGNATURE).map((it) => Buffer.from(it));
    if (given === undefined) return 'The link is not signed';
    const message = this.#message(link);
    const fits = (key: KeyObject): boolean => {
      const wanted = Buffer.from(digest(key, message));
      return wanted.length === given.length && timingSafeEqual(wanted, given);
    };
    if (more.length > 0 || !readsOneWay(link.query) || !this.#keys.some(fits)) {
      return 'The link is not valid';
    }
    const expires = pairs.get(EXPIRES);
    // A link from before its route had a lifetime must not outlast those made since.
    const lasts =
      expires === null ? link.route.signed?.expiresIn === undefined : Date.now() < Number(expires);
    return lasts ? undefined : 'The link has expired';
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

/** Whether every parser finds in a query the pairs that were verified. Helpers write no other. */
function readsOneWay(query: string): boolean {
  // Koa 3 drops a leading `?`. Empty pairs count against a parser's limit, and could hide a key.
  if (query.startsWith('?') || query.includes('&&')) return false;
  // Each parser has its own way with a broken escape.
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
  if (types.isUint8Array(bytes) && bytes.length >= SHORTEST_KEY) return createSecretKey(bytes);
  const problem = types.isUint8Array(bytes) ? 'too short' : 'missing';
  throw new OrionError(
    `keys[${at}] is ${problem}. A key is a string or Buffer of ${SHORTEST_KEY} bytes or more, ` +
      'such as `openssl rand -hex 32` prints.',
  );
}
