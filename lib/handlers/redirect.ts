import type { Context } from 'koa';
import { isThenable } from '../base/objects.js';
import { OrionError, unknownName } from '../base/orion-error.js';
import { collapseLeadingSlashes } from '../http/path-encoding.js';
import { fillPath, type Params } from '../route/fill.js';
import { mountingOf } from '../route/mount-prefix.js';
import { joinPaths, parsePattern } from '../route/pattern.js';
import type { Target } from '../route/route.js';

const DESTINATION = /^([a-z][a-z\d+.-]*:\/\/[^/?#]*|\/\/[^/?#]+)?([^?#]*)(?:\?([^#]*))?(#.*)?$/is;
const PLACEHOLDER = /(?<=[=#]):([A-Za-z_$][\w$]*)/g;

export interface Redirect {
  readonly to: unknown;
  readonly status: number;
  /** What a destination without a leading slash is relative to. */
  readonly scopePath: string;
  readonly params: readonly string[];
  /** Query keys that are not passed on to the destination. */
  readonly withheld: readonly string[];
}

export function redirectTarget(redirect: Redirect): Target {
  const { to, status } = redirect;
  if (![300, 301, 302, 303, 307, 308].includes(status)) {
    throw new OrionError(`${status} is not a redirect status. Use 301, 302, 303, 307 or 308.`);
  }
  if (typeof to !== 'string' && typeof to !== 'function') {
    throw new OrionError('A redirect goes to a path, a URL or a function of ctx.');
  }
  const locate =
    typeof to === 'string' ? fromPattern(to, redirect) : (to as (ctx: Context) => unknown);
  const send = (ctx: Context, location: unknown): void => {
    if (typeof location !== 'string') {
      throw new TypeError("A redirect's function must return a string.");
    }
    ctx.status = status;
    ctx.redirect(collapseLeadingSlashes(location));
  };
  return {
    label: `${status} to ${typeof to === 'string' ? to : to.name || '(anonymous)'}`,
    subject: redirect,
    run(ctx) {
      const location = locate(ctx);
      return isThenable(location) ? location.then((it) => send(ctx, it)) : send(ctx, location);
    },
  };
}

function fromPattern(
  to: string,
  { scopePath, params, withheld }: Redirect,
): (ctx: Context) => string {
  const [, origin = '', path = '', query = '', fragment = ''] = DESTINATION.exec(to) ?? [];
  if (origin !== '' && !URL.canParse(origin)) {
    throw new OrionError(`'${origin}' is not an origin. Give a scheme, and no params in the host.`);
  }
  const relative = origin === '' && !path.startsWith('/');
  const pattern = parsePattern(relative ? joinPaths(scopePath, path) : path);
  const placeholders = [...(query + fragment).matchAll(PLACEHOLDER)].map(([, name]) => name ?? '');
  const stray = [...pattern.params, ...placeholders].find((name) => !params.includes(name));
  if (stray !== undefined) throw unknownName('param', stray, params);

  return (ctx) => {
    const values = ctx.params as Params;
    const fillIn = (text: string): string =>
      text.replace(PLACEHOLDER, (_, name: string) => encodeURIComponent(values[name] ?? ''));
    const base = relative ? mountingOf(ctx).prefix : origin;
    const search = [fillIn(query), without(withheld, ctx.querystring)].filter(Boolean).join('&');
    return (
      (base + fillPath(pattern.tokens, values) || '/') + (search && `?${search}`) + fillIn(fragment)
    );
  };
}

function without(keys: readonly string[], query: string): string {
  if (keys.length === 0) return query;
  const pairs = new URLSearchParams(query);
  for (const key of keys) pairs.delete(key);
  return String(pairs);
}
