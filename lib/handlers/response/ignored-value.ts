import { EventEmitter } from 'node:events';
import { types } from 'node:util';
import type { Context } from 'koa';
import { hasMethod } from '../../base/objects.js';
import { warnOnce } from '../../route/warn.js';
import { hasResponseBody, hasStatus } from './response-state.js';
import { isResponse } from './web-response.js';

/**
 * Warns that a returned object is not sent, if it looks intentional and the handler set no other
 * response.
 */
export function warnAboutIgnoredValue(ctx: Context, value: object): void {
  const hasResponse = hasResponseBody(ctx) || (hasStatus(ctx) && ctx.status !== 200);
  if (hasResponse || isAccident(ctx, value)) return;
  const [what, advice] = adviceOn(value);
  warnOnce(ctx, `returned ${what}, which is not sent, so the response is an empty 200. ${advice}`);
}

/**
 * Whether the value is the result of `ctx.cookies.set(…)`, `setTimeout(…)`, `emitter.on(…)` or
 * `stream.pipe(…)`.
 */
function isAccident(ctx: Context, value: object): boolean {
  if (value === ctx.cookies || hasMethod(value, 'hasRef')) return true;
  return value instanceof EventEmitter && !('readable' in value && value.readable === true);
}

function adviceOn(value: object): [what: string, advice: string] {
  if (value instanceof Error || types.isNativeError(value)) {
    return ['an Error', 'Write throw instead of return.'];
  }
  if (isResponse(value)) {
    return [
      'a Response straight from fetch',
      'To pass it on, return new Response(response.body, { status, headers }) with the headers ' +
        'that your client may see. Otherwise await it and return nothing.',
    ];
  }
  if (types.isGeneratorObject(value)) return ['a generator', 'Write async function*.'];
  if (types.isAnyArrayBuffer(value)) return ['an ArrayBuffer', 'Return Buffer.from(it).'];
  const name = (value as { constructor?: { name?: string } }).constructor?.name;
  return [
    name ? `an instance of ${name}` : 'an object that is not plain',
    'Return a plain object, give its class a toJSON(), or set ctx.body. To send no body, ' +
      'return nothing.',
  ];
}
