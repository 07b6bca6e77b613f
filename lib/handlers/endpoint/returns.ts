import { Readable } from 'node:stream';
import { types } from 'node:util';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Context } from 'koa';
import { hasMethod, isThenable } from '../../base/objects.js';
import { withDataCheck } from '../events/checked-events.js';
import { isAsyncIterable } from '../response/iterable-stream.js';
import { Reply, sendEmpty, setHeaders } from '../response/reply.js';
import { RENDERED } from '../response/respond.js';
import { hasStatus, isTakenOver } from '../response/response-state.js';
import { sendReturned } from '../response/returned-value.js';
import { sendJson } from '../response/send-json.js';
import { isSendable } from '../response/sendable.js';
import { isBlob, isResponse } from '../response/web-response.js';
import { Html } from '../views/html.js';
import { BoundView } from '../views/view.js';
import { andThen, type Eventual } from './and-then.js';
import { outputChecker } from './checked-output.js';

/** Runs an endpoint's `call`, and returns any value that still has to be sent. */
export type Responder = (ctx: Context, call: () => unknown) => unknown;

const NO_CONTENT = [204, 205, 304];

/** For `response`: sends a returned number, boolean or `null` as JSON if the schema allows it. */
export function describedResponder(schema: StandardSchemaV1): Responder {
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

/** For one `returns` schema. */
export function checkedResponder(schema: StandardSchemaV1): Responder {
  const check = outputChecker(schema, 'returns');
  return checking((ctx, value) =>
    hasNothingToCheck(ctx, value) ? undefined : check(requireJsonData(value)),
  );
}

/** For `returns` by status. */
export function checkedByStatus(schemas: ReadonlyMap<number, StandardSchemaV1 | null>): Responder {
  const checks = new Map(
    [...schemas].map(([status, schema]) => [status, schema && outputChecker(schema, 'returns')]),
  );
  return checking((ctx, value) => {
    const { status } = ctx;
    const check = checks.get(status);
    const isEmpty = value === undefined || value === null || value === status;
    if (check) {
      return isEmpty && NO_CONTENT.includes(status) ? undefined : check(requireJsonData(value));
    }
    if (check === null ? isEmpty : status >= 300 && hasNothingToCheck(ctx, value)) return undefined;
    requireJsonData(value);
    throw new Error(
      check === null
        ? `The endpoint sent a body with status ${status}, for which its \`returns\` is null.`
        : `The endpoint used status ${status}, but its \`returns\` has only ${[...checks.keys()].join(', ')}.`,
    );
  });
}

/** For `emits`: the response must come from `events()`, and each event's data is checked. */
export function checkedEvents(schema: StandardSchemaV1): Responder {
  const check = outputChecker(schema, 'emits');
  return checking((ctx, value) => {
    if (hasNothingToCheck(ctx, value)) return undefined;
    const checked = withDataCheck(value, check);
    if (checked) return checked;
    if (value instanceof Readable) value.on('error', () => {}).destroy();
    throw new Error('An endpoint with `emits` must return events(…).');
  }, sendReturned);
}

/**
 * Passes the result of `call` through `check`, whether it was returned or set as `ctx.body`. Only
 * the output of `check` is sent. If that is `undefined`, there is nothing to send.
 */
function checking(
  check: (ctx: Context, value: unknown) => unknown,
  sendOutput: (ctx: Context, output: unknown) => Eventual<void> = sendJson,
): Responder {
  const send = (ctx: Context, before: unknown, returned: unknown): Eventual<void> => {
    if (isTakenOver(ctx)) return refuseTakeover(ctx, returned);
    const { body } = ctx.response;
    const given = body === before || body === ctx[RENDERED] ? returned : body;
    const reply = given instanceof Reply ? (given as Reply) : undefined;
    if (reply) ctx.status = reply.status;
    const value = reply ? reply.body : given;
    return andThen(check(ctx, value), (output) => {
      if (reply) setHeaders(ctx, reply.headers);
      if (output !== undefined) return sendOutput(ctx, output);
      if (body !== before && (reply || !hasNothingToCheck(ctx, value))) dropBody(ctx, ctx.status);
      else if (reply) sendEmpty(ctx);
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

/** Whether the response is a redirect, or a status without a body. */
function hasNothingToCheck(ctx: Context, value: unknown): boolean {
  if (!hasStatus(ctx)) return false;
  const { status } = ctx;
  // `() => (ctx.status = 204)` returns the status, which is not meant as a body.
  const isEmpty = value === undefined || value === null || value === status;
  if (isEmpty) return status >= 300 || NO_CONTENT.includes(status);
  return (
    typeof value === 'string' && status >= 300 && status < 400 && ctx.res.hasHeader('location')
  );
}

function refuseTakeover({ res }: Context, returned: unknown): void {
  // Other code, such as timeout middleware, has already responded.
  if (res.writableEnded && returned !== undefined && returned !== res) return;
  if (!res.writableEnded) res.destroy();
  throw new Error('An endpoint with `returns` cannot write to ctx.res. Return the data instead.');
}

/** Returns the value, or throws if it cannot be checked as JSON. */
function requireJsonData(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof BoundView) return value;
  // A page of an SDK's results is iterable too, but it is data.
  const isGenerator = isAsyncIterable(value) && hasMethod(value, 'next');
  const isStream = hasMethod(value, 'pipe') || hasMethod(value, 'getReader') || isGenerator;
  const isBytes = types.isUint8Array(value) || isBlob(value);
  const isWhole = isResponse(value) || isSendable(value) || value instanceof Html;
  if (!(isStream || isBytes || isWhole)) return value;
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
