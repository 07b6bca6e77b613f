import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { DefaultState, ExtendableContext, Next } from 'koa';
import type { RouteContext } from '../../route/context.js';
import type { AnyParams, NoParams } from '../../route/params.js';
import type { Rendering } from '../views/view.js';
import type { Eventual } from './and-then.js';
import type { DeclaredErrors, ErrorCodes } from './declared-errors.js';
import type { Schemas, ValidParams } from './params.js';

export interface EndpointCall<Given, Codes, Ctx = RouteContext> {
  params: ValidParams<Given>;
  errors: DeclaredErrors<Codes>;
  ctx: Ctx;
}

type Returned<Returns> = Returns extends StandardSchemaV1
  ? Eventual<WithViews<StandardSchemaV1.InferInput<Returns>>>
  : unknown;

/** A view may stand for any object or list, and a list is only read. */
type WithViews<T> = T extends Date | Blob
  ? T
  : T extends object
    ? Rendering | { readonly [Key in keyof T]: WithViews<T[Key]> }
    : T;

export interface EndpointDefinition<Given, Codes, Returns, Result, Ctx = RouteContext> {
  /** Standard Schemas for `path`, `query`, `headers`, `json` and `form`. */
  params?: Given;
  /** Names with their statuses: `{ ItemNotFound: 404 }`. */
  errors?: Codes;
  /** In bytes, or as `'100kb'`. 1 MB by default. */
  bodyLimit?: number | string;
  /** Reads a body of another type as JSON, or as a form where there is no `json` schema. */
  anyContentType?: boolean;
  /** The status of a success, unless `call` sets another. */
  status?: number;
  /** For OpenAPI. */
  summary?: string;
  /** Checks what `call` returns. The schema's output is sent as JSON, and nothing else. */
  returns?: Returns;
  /** For OpenAPI. Responses are not checked against it. */
  response?: StandardSchemaV1;
  /** Runs after validation. It stops the request by throwing or by answering it. */
  before?(call: EndpointCall<Given, Codes, Ctx>): unknown;
  call(call: EndpointCall<Given, Codes, Ctx>): Result;
}

/** A target with validated params and declared errors. */
export interface Endpoint {
  call(ctx: ExtendableContext, next: Next): Promise<unknown>;
}

type Middleware<Ctx> =
  | ((ctx: Ctx, next: Next) => unknown)
  // Every function has `call` too, and would pass for this whatever its params.
  | { call: (ctx: Ctx, next: Next) => unknown; apply?: undefined }
  | (new () => { call: (ctx: Ctx, next: Next) => unknown });

/** Middleware that declares `any` must not undo what is known. */
type Widened<Known, Added> = 0 extends 1 & Added ? Known : Known & Added;

type StateAfter<State, List> = List extends [infer First, ...infer Rest]
  ? StateAfter<
      First extends (ctx: infer Ctx, next: Next) => unknown
        ? Ctx extends { state: infer Added }
          ? Widened<State, Added>
          : State
        : State,
      Rest
    >
  : State;

/** `endpoint`, or what its `use` returns. */
export interface EndpointFactory<State = DefaultState> {
  <
    Given extends Schemas = NoParams,
    Codes extends ErrorCodes = Record<never, number>,
    Returns extends StandardSchemaV1 | undefined = undefined,
    // `const` keeps a returned `'admin'` from widening before the schema's type is known.
    const Result extends Returned<Returns> = Returned<Returns>,
  >(
    definition: EndpointDefinition<Given, Codes, Returns, Result, RouteContext<AnyParams, State>>,
  ): Endpoint;

  /**
   * A function like this one, whose endpoints run the middleware before they validate. The state
   * that the middleware's type declares is on their `ctx.state`.
   *
   * @example
   * const signedIn = endpoint.use(authenticate);
   * const me = signedIn({ call: ({ ctx }) => ctx.state.user });
   */
  use<Added = unknown>(
    middleware: Middleware<RouteContext<AnyParams, State & Added>>,
  ): EndpointFactory<Widened<State, Added>>;
  use<List extends Middleware<never>[]>(
    ...middleware: List
  ): EndpointFactory<StateAfter<State, List>>;
}
