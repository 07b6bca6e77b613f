import { inspect, isDeepStrictEqual } from 'node:util';
import type { Context, Next } from 'koa';
import compose from 'koa-compose';
import { isPlainObject, listOf, nameFunction } from '../../base/objects.js';
import { checkKeys, checkStrings, OrionError, wrongType } from '../../base/orion-error.js';
import { GUARD } from '../../route/route.js';
import { checkSchemes } from '../../route/security-schemes.js';
import { toMiddleware } from '../middleware.js';
import { isSendable } from '../response/sendable.js';
import { andThen, type Eventual } from './and-then.js';
import { runBefore } from './before.js';
import { declareErrors, type ErrorCodes } from './declared-errors.js';
import { type GuardDescription, guardOf, wrongOrder } from './description.js';
import type { Guard, GuardDefinition } from './guard-definition.js';
import type { HeadSchemas } from './params.js';
import { validating, type ValidRequest } from './request.js';
import { checkHooks } from './validate.js';

type Definition = Omit<
  GuardDefinition<HeadSchemas, ErrorCodes, never, unknown, unknown>,
  'call'
> & {
  call?(request: ValidRequest): unknown;
};

const KEYS = ['name', 'security', 'optional', 'params', 'errors', 'needs', 'use', 'call'];

/** The guards that a request has passed, each with the params of the route for which it ran. */
const PASSED = Symbol.for('koa-orion.passed');

/** Some versions of `@koa/router` write each route's params into one object, so a copy is kept too. */
interface Pass {
  readonly params: object | undefined;
  readonly copy: object;
}

export function defineGuard(definition: Definition): Guard {
  const description = describe(definition);
  const steps = stepsOf(definition, description);
  const run = async (ctx: Context, next: Next): Promise<unknown> => {
    // A later router has other params, so the guard must decide again for its route.
    const params = ctx.params as object | undefined;
    const passed = (ctx[PASSED] ??= new Map()) as Map<GuardDescription, Pass>;
    const pass = passed.get(description);
    if (pass && pass.params === params && isDeepStrictEqual(pass.copy, { ...params })) {
      return next();
    }
    const missing = description.needs.find((it) => !passed.has(it));
    if (missing) throw new Error(wrongOrder(description, missing));
    return steps(ctx, () => {
      passed.set(description, { params, copy: { ...params } });
      return next();
    });
  };
  return Object.assign(nameFunction(description.name, run), { [GUARD]: description }) as Guard;
}

function describe(definition: Definition): GuardDescription {
  checkKeys(definition, KEYS, 'guard option');
  checkHooks(definition, ['call']);
  const { name, params, errors, security, optional = false, use } = definition;
  checkStrings({ name });
  if (use === undefined && definition.call === undefined && params === undefined) {
    throw new OrionError('A guard needs a call function, or middleware in use.');
  }
  if (typeof optional !== 'boolean') throw wrongType('optional', 'true or false', optional);
  if (security !== undefined) checkSecurity(definition, security);
  const needs = listOf(definition.needs).map((it) => {
    const needed = guardOf(it);
    if (needed) return needed;
    throw wrongType('Each item of needs', 'a guard', it);
  });
  const fallback = security ? `guard(${Object.keys(security).join('|')})` : 'guard';
  const wrapsMiddleware = use !== undefined;
  return { name: name ?? fallback, params, errors, security, optional, needs, wrapsMiddleware };
}

function checkSecurity(
  definition: Definition,
  security: NonNullable<Definition['security']>,
): void {
  checkSchemes(security, 'security');
  if (Object.keys(security).length === 0) {
    throw new OrionError(
      "security needs a scheme, such as { bearer: { type: 'http', scheme: 'bearer' } }.",
    );
  }
  if (definition.use === undefined && definition.call === undefined) {
    throw new OrionError('A guard with security must check it. Give it call or use.');
  }
}

function stepsOf(
  definition: Definition,
  { name }: GuardDescription,
): (ctx: Context, next: Next) => unknown {
  const use =
    definition.use === undefined ? undefined : compose([toMiddleware(definition.use, 'use').run]);
  const read = requestReader(definition);

  const call = (ctx: Context, next: Next): unknown => {
    let provided: unknown;
    const decide = (request: ValidRequest): Eventual<boolean> =>
      runBefore(ctx, () => andThen(definition.call?.(request), (it) => void (provided = it)));
    return andThen(andThen(read(ctx), decide), (shouldContinue) => {
      if (!shouldContinue) return undefined;
      Object.assign(ctx.state, stateFrom(provided, name));
      return next();
    });
  };
  return use ? (ctx, next) => use(ctx, async () => await call(ctx, next)) : call;
}

/** Most guards have no `params`, so the query is parsed only if the guard reads it. */
function requestReader(definition: Definition): (ctx: Context) => Eventual<ValidRequest> {
  if (definition.params) return validating(definition, (request) => request);
  const errors = declareErrors(definition.errors);
  return (ctx) => ({ params: new UncheckedParams(ctx), errors, ctx });
}

class UncheckedParams {
  readonly #ctx: Context;

  constructor(ctx: Context) {
    this.#ctx = ctx;
  }

  get path(): unknown {
    return (this.#ctx.params as unknown) ?? {};
  }

  get query(): unknown {
    return this.#ctx.query;
  }
}

/** `false` or `null` was probably meant as a refusal, so it must not let the request pass. */
function stateFrom(provided: unknown, name: string): object | undefined {
  if (provided === undefined) return undefined;
  if (isPlainObject(provided) && !isSendable(provided)) return provided;
  const got =
    typeof provided === 'object' && provided ? provided.constructor.name : inspect(provided);
  throw new TypeError(
    `The guard '${name}' must return an object such as { user }, or nothing. ` +
      `To refuse a request, throw one of its errors. Got ${got}.`,
  );
}
