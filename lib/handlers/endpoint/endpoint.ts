import type { StandardSchemaV1 } from '@standard-schema/spec';
import bytes from 'bytes';
import type { Context, ExtendableContext, Next } from 'koa';
import { isThenable } from '../../base/objects.js';
import { checkKeys, OrionError } from '../../base/orion-error.js';
import { BODY_BYTES } from '../../http/body/limits.js';
import type { KoaMiddleware, NamedMiddleware } from '../../route/route.js';
import { responding } from '../response/respond.js';
import { hasStatus } from '../response/response-state.js';
import { andThen } from './and-then.js';
import { runBefore } from './before.js';
import { declareErrors, type ErrorCodes } from './declared-errors.js';
import type { Endpoint, EndpointCall, EndpointDefinition, EndpointFactory } from './definition.js';
import { DESCRIPTION, type EndpointDescription } from './description.js';
import { toNamed, withMiddleware } from './middleware.js';
import { BODY_PARTS, checkSchemas, HEAD_PARTS, paramsReader, type Schemas } from './params.js';
import { type Answer, checkedAnswer, describedAnswer } from './returns.js';
import { checkSchema, isSchema } from './validate.js';

export type { Endpoint, EndpointFactory };

type Definition = EndpointDefinition<Schemas, ErrorCodes, StandardSchemaV1 | undefined, unknown>;
type Call = EndpointCall<Schemas, ErrorCodes>;

const KEYS = [
  'params',
  'errors',
  'bodyLimit',
  'anyContentType',
  'status',
  'summary',
  'returns',
  'response',
  'before',
  'call',
];
const DONE = Promise.resolve();

const handlers = new WeakMap<object, KoaMiddleware>();

/**
 * A handler that gets validated params, and names the errors it may answer with.
 *
 * @example
 * const show = endpoint({
 *   params: { path: z.object({ id: z.int() }) },
 *   errors: { ItemNotFound: 404 },
 *   call({ params, errors }) {
 *     if (!items.has(params.path.id)) throw new errors.ItemNotFound();
 *     return items.get(params.path.id);
 *   },
 * });
 */
export const endpoint: EndpointFactory = factoryWith([]);

function factoryWith(middleware: readonly NamedMiddleware[]): EndpointFactory {
  const endpoint = (definition: Definition): Endpoint => define(definition, middleware);
  const use = (...more: unknown[]): EndpointFactory =>
    factoryWith([...middleware, ...more.flat().map(toNamed)]);
  return Object.assign(endpoint, { use }) as EndpointFactory;
}

function define(definition: Definition, middleware: readonly NamedMiddleware[]): Endpoint {
  checkKeys(definition, KEYS, 'endpoint option');
  const { params = {}, bodyLimit = BODY_BYTES } = definition;
  checkSchemas(params, [...HEAD_PARTS, ...BODY_PARTS]);
  checkSchema(definition.returns, 'returns');
  if (typeof definition.call !== 'function') {
    throw new OrionError('An endpoint needs a call function.');
  }
  const limit = limitOf(bodyLimit);
  const handler = handlerOf(definition, limit);
  const run = withMiddleware(middleware, responding(handler));
  const description: EndpointDescription = {
    ...definition,
    bodyLimit: limit,
    middleware: middleware.map(({ name }) => name),
  };
  const made = {
    call(ctx: ExtendableContext, next: Next): Promise<unknown> {
      try {
        const running = run(ctx as Context, next);
        return isThenable(running) ? Promise.resolve(running) : DONE;
      } catch (error) {
        return Promise.reject(error);
      }
    },
    [DESCRIPTION]: description,
    [Symbol.toStringTag]: 'endpoint',
  };
  if (middleware.length === 0) handlers.set(made, handler);
  return made;
}

/** The plain handler inside an endpoint, so that a route need not answer for it twice. */
export function handlerInside(subject: unknown): KoaMiddleware | undefined {
  return handlers.get(subject as object);
}

function handlerOf(definition: Definition, limit: number): KoaMiddleware {
  const { params: schemas = {}, anyContentType = false, status } = definition;
  const readParams = paramsReader(schemas, { limit, anyContentType });
  const errors = declareErrors(definition.errors);
  const answer = answerOf(definition);

  const proceed = (ctx: Context, call: Call): unknown => {
    // Ahead of the call, because setting a body would settle on 200.
    if (status !== undefined && !hasStatus(ctx)) ctx.status = status;
    return answer ? answer(ctx, () => definition.call(call)) : definition.call(call);
  };
  return (ctx) =>
    andThen(readParams(ctx), (params) => {
      const call = { params, errors, ctx } as Call;
      if (!definition.before) return proceed(ctx, call);
      return runBefore(ctx, () => definition.before?.(call)).then((goesOn) =>
        goesOn ? proceed(ctx, call) : undefined,
      );
    });
}

function answerOf({ returns, response }: Definition): Answer | undefined {
  if (returns) return checkedAnswer(returns);
  return isSchema(response) ? describedAnswer(response) : undefined;
}

function limitOf(given: number | string): number {
  const limit = bytes.parse(given);
  if (limit !== null && limit >= 1) return limit;
  throw new OrionError(`bodyLimit is a number of bytes, or a size such as '100kb'. Got ${given}.`);
}
