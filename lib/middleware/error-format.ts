import type { Context } from 'koa';
import { memoize } from '../base/memoize.js';
import { unknownName } from '../base/orion-error.js';
import { routerStatesOf } from '../dispatch/router-state.js';
import { headerFor } from '../http/media-type.js';
import { negotiate } from '../http/negotiate.js';

export interface ErrorFormat {
  readonly format: string;
  readonly type: string;
  readonly header: string;
}

const FORMATS: readonly ErrorFormat[] = Object.entries({
  text: 'text/plain',
  json: 'application/json',
  html: 'text/html',
  problem: 'application/problem+json',
}).map(([format, type]) => ({ format, type, header: headerFor(type) }));

/** Makes the function that says in which format a request gets its error. */
export function errorFormats(defaultName: string): (ctx: Context) => ErrorFormat {
  const fallback = FORMATS.find(({ format }) => format === defaultName);
  if (fallback === undefined) {
    const known = FORMATS.map(({ format }) => format);
    throw unknownName('error format', defaultName, known);
  }
  const offers = [fallback, ...FORMATS.filter((offer) => offer !== fallback)];
  const byHeader = memoize((accept) => negotiate(accept, offers, 'header')?.offer ?? fallback);
  return (ctx) => {
    const asked = byHeader(ctx.req.headers.accept ?? '');
    const { format } = ctx as { format?: string };
    if (format === undefined) return asked;
    const isDefault = routerStatesOf(ctx.routes)[0]?.route?.defaults?.format === format;
    if (!isDefault && !ctx.path.endsWith(`.${format}`)) return asked;
    // Problem details are JSON too, so `.json` does not speak against them.
    if (asked.format === 'problem' && (format === 'json' || asked !== fallback)) return asked;
    return FORMATS.find((offer) => offer.format === format) ?? asked;
  };
}
