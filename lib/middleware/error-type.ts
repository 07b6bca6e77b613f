import type { Context } from 'koa';
import { memoize } from '../base/memoize.js';
import { unknownName } from '../base/orion-error.js';
import { routerStatesOf } from '../dispatch/router-state.js';
import { headerFor } from '../http/media-type.js';
import { negotiate } from '../http/negotiate.js';
import { errorFormatOf } from '../route/error-format.js';

/** A media type in which an error can be sent. */
export interface ErrorType {
  readonly format: string;
  readonly type: string;
  readonly header: string;
}

type Chooser = (ctx: Context) => ErrorType;

const TYPES: readonly ErrorType[] = Object.entries({
  text: 'text/plain',
  json: 'application/json',
  html: 'text/html',
  problem: 'application/problem+json',
}).map(([format, type]) => ({ format, type, header: headerFor(type) }));

/** Makes the function that chooses the media type of a request's error. */
export function errorTypeChooser(defaultName: string): Chooser {
  const byDefault = chooserFor(typeNamed(defaultName));
  const [json, problem] = [onlyJsonIn(typeNamed('json')), onlyJsonIn(typeNamed('problem'))];
  return (ctx) => {
    const kind = errorFormatOf(ctx)?.kind;
    if (kind === undefined) return byDefault(ctx);
    return kind === 'problem' ? problem(ctx) : json(ctx);
  };
}

function typeNamed(name: string): ErrorType {
  const found = TYPES.find(({ format }) => format === name);
  if (found) return found;
  throw unknownName(
    'error format',
    name,
    TYPES.map(({ format }) => format),
  );
}

/** Under an `errorFormat`, a client gets that format unless it prefers plain text or HTML. */
function onlyJsonIn(declared: ErrorType): Chooser {
  const choose = chooserFor(declared);
  return (ctx) => {
    const chosen = choose(ctx);
    return chosen.type.startsWith('text/') ? chosen : declared;
  };
}

function chooserFor(fallback: ErrorType): Chooser {
  const offers = [fallback, ...TYPES.filter((offer) => offer !== fallback)];
  const byHeader = memoize((accept) => negotiate(accept, offers, 'header')?.offer ?? fallback);
  return (ctx) => {
    const asked = byHeader(ctx.req.headers.accept ?? '');
    const { format } = ctx as { format?: string };
    if (format === undefined) return asked;
    const isDefault = routerStatesOf(ctx.routes)[0]?.route?.defaults?.format === format;
    if (!isDefault && !ctx.path.endsWith(`.${format}`)) return asked;
    // Problem details are JSON too, so a `.json` extension does not rule them out.
    if (asked.format === 'problem' && (format === 'json' || asked !== fallback)) return asked;
    return TYPES.find((offer) => offer.format === format) ?? asked;
  };
}
