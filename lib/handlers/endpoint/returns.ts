import { Readable } from 'node:stream';
import { types } from 'node:util';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Context } from 'koa';
import { hasMethod, isThenable } from '../../base/objects.js';
import { isAsyncIterable } from '../response/iterable-stream.js';
import { RENDERED } from '../response/respond.js';
import { hasStatus, isTakenOver } from '../response/response-state.js';
import { sendJson } from '../response/send-json.js';
import { isSendable } from '../response/sendable.js';
import { isBlob, isResponse } from '../response/web-response.js';
import { Html } from '../views/html.js';
import { BoundView } from '../views/view.js';
import { andThen, type Eventual } from './and-then.js';
import { outputChecker } from './checked-output.js';

/** Runs an endpoint's `call`, and gives what is still to be sent. */
export type Answer = (ctx: Context, call: () => unknown) => unknown;

const NO_CONTENT = [204, 205, 304];

/** For `response`: a number, boolean or `null` that the schema allows was not returned by accident. */
export function describedAnswer(schema: StandardSchemaV1): Answer {
  return (ctx, call) => {
    const { body } = ctx.response;
    return andThen(call(), (value) => {
      const isBare = value === null || typeof value === 'boolean' || Number.isFinite(value);
      if (!isBare || ctx.response.body !== body || isTakenOver(ctx)) return value;
      return andThen(schema['~standard'].validate(value), ({ issues }) => {
        if (!issues) sendJson(ctx, value);
      });
    });
  };
}

/** For `returns`: whether `call` returns its answer or makes it the body, the schema's output is sent. */
export function checkedAnswer(schema: StandardSchemaV1): Answer {
  const check = outputChecker(schema, 'returns');

  const send = (ctx: Context, before: unknown, returned: unknown): Eventual<void> => {
    if (isTakenOver(ctx)) return refuseTakeover(ctx, returned);
    const { body } = ctx.response;
    const value = body === before || body === ctx[RENDERED] ? returned : body;
    if (hasNothingToCheck(ctx, value)) return;
    refuseRaw(value);
    return andThen(check(value), (output) => {
      if (output !== undefined) sendJson(ctx, output);
      else if (body !== before) dropBody(ctx, ctx.status);
    });
  };

  return (ctx, call) => {
    const { body } = ctx.response;
    const fail = (error: unknown): never => {
      // Middleware that catches the error may set no body of its own.
      if (ctx.response.body !== body && !isTakenOver(ctx)) dropBody(ctx, 500);
      throw error;
    };
    try {
      const sending = andThen(call(), (returned) => send(ctx, body, returned));
      return isThenable(sending) ? sending.then(undefined, fail) : undefined;
    } catch (error) {
      return fail(error);
    }
  };
}

/** A redirect, or a status alone. */
function hasNothingToCheck(ctx: Context, value: unknown): boolean {
  if (!hasStatus(ctx)) return false;
  const { status } = ctx;
  // An arrow function returns the status that it sets.
  const isEmpty = value === undefined || value === null || value === status;
  if (isEmpty) return status >= 300 || NO_CONTENT.includes(status);
  return (
    typeof value === 'string' && status >= 300 && status < 400 && ctx.res.hasHeader('location')
  );
}

function refuseTakeover({ res }: Context, returned: unknown): void {
  // Somebody else has answered meanwhile, as a timeout does.
  if (res.writableEnded && returned !== undefined && returned !== res) return;
  if (!res.writableEnded) res.destroy();
  throw new Error('An endpoint with `returns` cannot write to ctx.res. Return the answer.');
}

function refuseRaw(value: unknown): void {
  if (typeof value !== 'object' || value === null || value instanceof BoundView) return;
  // A page of an SDK's results is iterable too, but it is data.
  const isGenerator = isAsyncIterable(value) && hasMethod(value, 'next');
  const isStream = hasMethod(value, 'pipe') || hasMethod(value, 'getReader') || isGenerator;
  const isBytes = types.isUint8Array(value) || isBlob(value);
  const isWhole = isResponse(value) || isSendable(value) || value instanceof Html;
  if (!(isStream || isBytes || isWhole)) return;
  if (value instanceof Readable) value.on('error', () => {}).destroy();
  throw new Error(
    'An endpoint with `returns` sends JSON, and not a stream, a file, a Response or markup.',
  );
}

function dropBody({ response }: Context, status: number): void {
  response.body = '';
  response.remove('Content-Type');
  response.status = status;
}
