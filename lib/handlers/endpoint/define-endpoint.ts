import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Context, ExtendableContext, Next } from 'koa';
import { isPlainObject, isThenable } from '../../base/objects.js';
import { checkKeys, OrionError } from '../../base/orion-error.js';
import { sizeOf } from '../../base/size.js';
import { holdUploads } from '../../http/body/hold-uploads.js';
import { BODY_BYTES } from '../../http/body/limits.js';
import { uploadRulesOf } from '../../http/body/upload-options.js';
import type { KoaMiddleware, NamedMiddleware } from '../../route/route.js';
import { withResponse } from '../response/respond.js';
import { hasStatus } from '../response/response-state.js';
import { runBefore } from './before.js';
import type { ErrorCodes } from './declared-errors.js';
import type { Endpoint, EndpointDefinition } from './definition.js';
import { DESCRIPTION, type EndpointDescription } from './description.js';
import { withMiddleware } from './middleware.js';
import type { BodyRules, Schemas } from './params.js';
import { type InvalidRequest, validating, type ValidRequest } from './request.js';
import type { Returns } from './result.js';
import {
  checkedByStatus,
  checkedEvents,
  checkedResponder,
  describedResponder,
  type Responder,
} from './returns.js';
import { checkHooks, checkSchema, isSchema } from './validate.js';

type Definition = Omit<
  EndpointDefinition<Schemas, ErrorCodes, Returns, StandardSchemaV1, number, unknown>,
  'before' | 'call' | 'onInvalid'
> & {
  before?(request: ValidRequest): unknown;
  call(request: ValidRequest): unknown;
  onInvalid?(request: InvalidRequest): unknown;
};

const KEYS = [
  'params',
  'errors',
  'bodyLimit',
  'uploads',
  'anyContentType',
  'status',
  'summary',
  'returns',
  'emits',
  'response',
  'before',
  'call',
  'onInvalid',
];
const DONE = Promise.resolve();

export function defineEndpoint(
  definition: Definition,
  middleware: readonly NamedMiddleware[],
): Endpoint {
  checkKeys(definition, KEYS, 'endpoint option');
  checkHooks(definition, ['onInvalid']);
  if (typeof definition.call !== 'function') {
    throw new OrionError('An endpoint needs a call function.');
  }
  const { bodyLimit = BODY_BYTES, anyContentType = false } = definition;
  const uploads = definition.uploads === undefined ? undefined : uploadRulesOf(definition.uploads);
  if (uploads && !definition.params?.form) {
    throw new OrionError(
      'uploads needs a schema in params.form, such as z.object({ video: z.file() }).',
    );
  }
  const body: BodyRules = { limit: sizeOf(bodyLimit, 'bodyLimit'), uploads, anyContentType };
  const description: EndpointDescription = {
    ...definition,
    ...outputOf(definition),
    handlesInvalid: definition.onInvalid !== undefined,
    bodyLimit: body.limit,
    uploadLimit: uploads?.limit,
    middleware,
  };
  const handler = handlerOf(definition, description, body);
  const run = withMiddleware(middleware, withResponse(handler));
  const call = (ctx: ExtendableContext, next: Next): Promise<unknown> => {
    try {
      const running = run(ctx as Context, next);
      return isThenable(running) ? Promise.resolve(running) : DONE;
    } catch (error) {
      return Promise.reject(error);
    }
  };
  const made = {
    call,
    [DESCRIPTION]: { ...description, call, handler: middleware.length === 0 ? handler : undefined },
    [Symbol.toStringTag]: 'endpoint',
  };
  return made;
}

function handlerOf(
  definition: Definition,
  description: EndpointDescription,
  body: BodyRules,
): KoaMiddleware {
  const { status, returnsByStatus } = description;
  const respond = responderOf(description);

  const proceed = (request: ValidRequest): unknown => {
    const { ctx } = request;
    // Keep a status that earlier middleware has set, unless `returns` does not allow it.
    const isChosen = hasStatus(ctx) && returnsByStatus?.has(ctx.status) !== false;
    // Set before the call, because setting a body would choose 200.
    if (status !== undefined && !isChosen) ctx.status = status;
    return respond ? respond(ctx, () => definition.call(request)) : definition.call(request);
  };
  const proceedAfterHook = async (request: ValidRequest): Promise<unknown> =>
    (await runBefore(request.ctx, () => definition.before?.(request)))
      ? proceed(request)
      : undefined;
  const onInvalid = (request: InvalidRequest): unknown => {
    request.ctx.status = 422;
    return definition.onInvalid?.(request);
  };
  const handler = validating(definition, definition.before ? proceedAfterHook : proceed, {
    body,
    onInvalid: definition.onInvalid && onInvalid,
  });
  return body.uploads ? (ctx) => holdUploads(ctx, () => handler(ctx)) : handler;
}

function outputOf({ returns, emits, status }: Definition): Pick<
  EndpointDescription,
  'returnsByStatus' | 'status'
> & {
  returns: StandardSchemaV1 | undefined;
} {
  checkSchema(emits, 'emits');
  if (emits && returns) throw new OrionError('An endpoint has returns or emits, but not both.');
  const keys = isPlainObject(returns) && !isSchema(returns) ? Object.keys(returns) : [];
  if (!keys.some((key) => /^\d/.test(key))) {
    checkSchema(returns, 'returns');
    return { returns: returns as StandardSchemaV1 | undefined, status };
  }
  const returnsByStatus = new Map<number, StandardSchemaV1 | null>();
  for (const [key, schema] of Object.entries(returns as Record<string, StandardSchemaV1 | null>)) {
    if (!/^[2-5]\d\d$/.test(key)) {
      throw new OrionError(`Each key of returns must be a status from 200 to 599. Got '${key}'.`);
    }
    if (schema !== null) checkSchema(schema ?? 'missing', `returns[${key}]`);
    returnsByStatus.set(Number(key), schema);
  }
  if (status !== undefined && !returnsByStatus.has(status)) {
    throw new OrionError(`status is ${status}, but returns has only ${keys.join(', ')}.`);
  }
  return { returns: undefined, returnsByStatus, status: status ?? Number(keys[0]) };
}

function responderOf({
  returns,
  returnsByStatus,
  emits,
  response,
}: EndpointDescription): Responder | undefined {
  if (returns) return checkedResponder(returns);
  if (returnsByStatus) return checkedByStatus(returnsByStatus);
  if (emits) return checkedEvents(emits);
  return isSchema(response) ? describedResponder(response) : undefined;
}
