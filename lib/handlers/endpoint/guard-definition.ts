import type { Next, ParameterizedContext } from 'koa';
import type { AppState, RouteContext } from '../../route/context.js';
import type { AnyParams } from '../../route/params.js';
import type { SecurityScheme } from '../../route/security-schemes.js';
import type { AddedState, WithState } from '../../route/state.js';
import type { Eventual } from './and-then.js';
import type { DeclaredErrors } from './declared-errors.js';
import type { HeadParams } from './params.js';

/** What `guard()` returns: Koa middleware that adds `Provides` to `ctx.state`. */
export interface Guard<Provides = unknown, Needs = unknown> {
  (
    ctx: ParameterizedContext<Provides & Needs, object>,
    next: Next,
    earlier?: Needs,
  ): Promise<unknown>;
}

export type AnyMiddleware = (ctx: never, next: Next) => unknown;

/** What `guard()` takes. */
export interface GuardDefinition<Given, Codes, Provides, Use, Needs> {
  /** The name that `orion routes` and `orion explain` show. */
  name?: string;
  /**
   * The OpenAPI security schemes that the guard accepts, by name. A client needs only one scheme.
   */
  security?: Readonly<Record<string, SecurityScheme>>;
  /**
   * Declares that the guard also lets anonymous clients in, so it does not count for
   * `requireGuards`. The default is `false`.
   */
  optional?: boolean;
  /** Standard Schemas for `path`, `query`, `headers` and `cookies`. */
  params?: Given;
  /** The errors that the guard can throw, as names with statuses: `{ NotSignedIn: 401 }`. */
  errors?: Codes;
  /** The guards that must run earlier. Their state is on `ctx.state` in `call`. */
  needs?: Needs;
  /** Existing Koa middleware that does the work. It runs before `call`. */
  use?: Use;
  /** Throws to refuse the request. The object that it returns is merged into `ctx.state`. */
  call?(call: {
    /** The validated params. */
    params: HeadParams<Given>;
    /** The classes for the declared errors. */
    errors: DeclaredErrors<Codes>;
    /** Koa's context. */
    ctx: RouteContext<AnyParams, WithState<AppState, AddedState<[Needs, Use]>>>;
  }): Eventual<Provides>;
}

/** A `call` that may return nothing provides optional keys. */
export type Provided<Provides> = [Provides] extends [void]
  ? unknown
  : undefined extends Provides
    ? Partial<Exclude<Provides, void>>
    : Provides;
