import type { Response } from 'koa';
import { descriptorOf, isPlainObject } from '../../base/objects.js';

// Koa 3 looks the type of a body up on every request, and tries data as each other kind of body
// first. That takes longer than finding the route.

const TEXT = 'text/plain; charset=utf-8';
const HTML = 'text/html; charset=utf-8';
const DATA = 'application/json; charset=utf-8';

/** The setters that are passed by, as Koa writes them. One of the app's own must go on being called. */
const KOA_SETTERS = Object.entries({
  body: /^set body\b.*_explicitNullBody/s,
  type: /^set type\b.*\.remove\(.Content-Type/s,
});

type KoaResponse = Response & { _body?: unknown; _explicitStatus?: boolean };

/** Sets text or data by a shorter way, where it is a response's first body. The outcome is Koa's. */
export function shortenFirstBody(appResponse: object): void {
  const sourceOf = (key: string): string =>
    String(Reflect.get(descriptorOf(appResponse, key), 'set'));
  if (!KOA_SETTERS.every(([key, source]) => source.test(sourceOf(key)))) return;
  const koa = descriptorOf(appResponse, 'body');
  Object.defineProperty(appResponse, 'body', {
    ...koa,
    set(this: KoaResponse, body: unknown) {
      const isPlain = this._body === undefined && !Object.hasOwn(appResponse, 'type');
      if (!(isPlain && setShortly(this, body))) koa.set?.call(this, body);
    },
  });
}

/** Whether that was all. If not, Koa's setter finds the status and the type in place. */
function setShortly(response: KoaResponse, body: unknown): boolean {
  const type = typeOf(body);
  if (type === undefined) return false;
  response._body = body;
  if (!response._explicitStatus) response.status = 200;
  const chosen = response.res.getHeader('content-type');
  if (chosen === undefined) response.set('Content-Type', type);
  if (type !== DATA || (chosen ?? DATA) !== DATA) return false;
  response.remove('Content-Length');
  return true;
}

function typeOf(body: unknown): string | undefined {
  if (typeof body === 'string') return /^\s*</.test(body) ? HTML : TEXT;
  // Koa 3 takes any object with a stream's methods for one.
  return (Array.isArray(body) || isPlainObject(body)) && !('pipe' in body) ? DATA : undefined;
}
