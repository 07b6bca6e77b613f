import { inspect } from 'node:util';
import type { Context, Next, ParameterizedContext } from 'koa';
import compose from 'koa-compose';
import { isPlainObject, listOf, type OneOrMany } from '../../base/objects.js';
import { checkKeys, checkStrings, OrionError, wrongType } from '../../base/orion-error.js';
import type { AppState, RouteContext } from '../../route/context.js';
import type { AnyParams, NoParams } from '../../route/params.js';
import { GUARD } from '../../route/route.js';
import { checkSchemes, type SecurityScheme } from '../../route/security-schemes.js';
import type { AddedState, WithState } from '../../route/state.js';
import { toMiddleware } from '../middleware.js';
import { isSendable } from '../response/sendable.js';
import type { Eventual } from './and-then.js';
import { runBefore } from './before.js';
import type { DeclaredErrors, ErrorCodes } from './declared-errors.js';
import { type GuardDescription, guardOf } from './description.js';
import type { HeadParams, HeadSchemas } from './params.js';
import { validating, type ValidRequest } from './request.js';
import { checkHooks } from './validate.js';

/** What `guard()` returns: Koa middleware that adds `Provides` to `ctx.state`. */
export interface Guard<Provides = unknown, Needs = unknown> {
  (
    ctx: ParameterizedContext<Provides & Needs, object>,
    next: Next,
    earlier?: Needs,
  ): Promise<unknown>;
}

type AnyMiddleware = (ctx: never, next: Next) => unknown;

/** What `guard()` takes. */
export interface GuardDefinition<Given, Codes, Provides, Use, Needs> {
  /** The name that `orion routes` and `orion explain` show. */
  name?: string;
  /** The OpenAPI security schemes that it accepts, by name. A client needs any one of them. */
  security?: Readonly<Record<string, SecurityScheme>>;
  /** Says that clients without credentials are let in too. It then does not count for `requireGuards`. */
  optional?: boolean;
  /** Standard Schemas for `path`, `query`, `headers` and `cookies`. */
  params?: Given;
  /** The ways in which it refuses, as names with their statuses: `{ NotSignedIn: 401 }`. */
  errors?: Codes;
  /** The guards that must run earlier. Their state is on `ctx.state` in `call`. */
  needs?: Needs;
  /** Existing Koa middleware that does the work. It runs before `call`. */
  use?: Use;
  /** Throws to refuse the request. The object that it returns is merged into `ctx.state`. */
  call?(call: {
    params: HeadParams<Given>;
    errors: DeclaredErrors<Codes>;
    ctx: RouteContext<AnyParams, WithState<AppState, AddedState<[Needs, Use]>>>;
  }): Eventual<Provides>;
}

type Definition = Omit<
  GuardDefinition<HeadSchemas, ErrorCodes, never, unknown, unknown>,
  'call'
> & {
  call?(request: ValidRequest): unknown;
};

type Provided<Provides> = [Provides] extends [void]
  ? unknown
  : undefined extends Provides
    ? Partial<Exclude<Provides, void>>
    : Provides;

const KEYS = ['name', 'security', 'optional', 'params', 'errors', 'needs', 'use', 'call'];

/**
 * Middleware that declares what it reads, how it can refuse, and what it adds to `ctx.state`.
 * OpenAPI, the client and `requireGuards` all read that declaration.
 *
 * @example
 * const signedIn = guard({
 *   security: { bearer: { type: 'http', scheme: 'bearer' } },
 *   errors: { NotSignedIn: 401 },
 *   async call({ ctx, errors }) {
 *     const user = await findUser(ctx.get('Authorization'));
 *     if (!user) throw new errors.NotSignedIn();
 *     return { user };
 *   },
 * });
 */
export function guard<
  Given extends HeadSchemas = NoParams,
  Codes extends ErrorCodes = Record<never, number>,
  Provides extends object | void = void,
  Use extends AnyMiddleware | undefined = undefined,
  const Needs extends OneOrMany<AnyMiddleware> = [],
>(
  definition: GuardDefinition<Given, Codes, Provides, Use, Needs>,
): Guard<Provided<Provides> & AddedState<[Use]>, AddedState<[Needs]>>;
export function guard(given: object): Guard {
  const definition = given as Definition;
  const description = describe(definition);
  const steps = stepsOf(definition, description);
  const run = async (ctx: Context, next: Next): Promise<unknown> => {
    // A later router has other params, so the guard must decide again for its route.
    const match = (ctx.params as unknown) ?? ctx;
    const passed = (ctx[PASSED] ??= new Map()) as Map<GuardDescription, unknown>;
    if (passed.get(description) === match) return next();
    const missing = description.needs.find((it) => !passed.has(it));
    if (missing) throw new Error(wrongOrder(description, missing));
    return steps(ctx, () => {
      passed.set(description, match);
      return next();
    });
  };
  Object.defineProperty(run, 'name', { value: description.name });
  return Object.assign(run, { [GUARD]: description }) as Guard;
}

/** The guards that a request has passed, each with the params of the route for which it ran. */
const PASSED = Symbol.for('koa-orion.passed');

export function wrongOrder(later: GuardDescription, earlier: GuardDescription): string {
  return `The guard '${later.name}' needs '${earlier.name}'. Put that guard before it.`;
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
  const validate = validating(definition, (request) => request);

  const call = async (ctx: Context, next: Next): Promise<unknown> => {
    const request = await validate(ctx);
    let provided: unknown;
    const goesOn = await runBefore(ctx, async () => {
      provided = await definition.call?.(request);
    });
    if (!goesOn) return undefined;
    Object.assign(ctx.state, stateFrom(provided, name));
    return next();
  };
  return use ? (ctx, next) => use(ctx, () => call(ctx, next)) : call;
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
