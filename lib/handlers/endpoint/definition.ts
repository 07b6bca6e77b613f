import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { DefaultContext, ExtendableContext, Next } from 'koa';
import type { UploadOptions } from '../../http/body/upload-options.js';
import type { Issue, ValidationError } from '../../http/validation-error.js';
import type { AppState, RouteContext } from '../../route/context.js';
import type { Middleware, Step } from '../../route/middleware.js';
import type { AnyParams, NoParams } from '../../route/params.js';
import type { AddedState, InOrder, WithState } from '../../route/state.js';
import type { Eventual } from './and-then.js';
import type { DeclaredErrors, ErrorCodes } from './declared-errors.js';
import type { Schemas, SentValues, ValidParams } from './params.js';
import type { Allowed, Checked, Returns } from './result.js';

/** The argument of `call` and `before`. */
export interface EndpointCall<Given, Codes, Ctx = RouteContext> {
  /** The validated parts of the request, such as `params.path.id` and `params.json`. */
  params: ValidParams<Given>;
  /** The classes for the declared errors: `throw new errors.ItemNotFound()`. */
  errors: DeclaredErrors<Codes>;
  /** Koa's context. */
  ctx: Ctx;
}

/** What `onInvalid` is given. */
export interface InvalidCall<Given, Codes, Ctx = RouteContext> {
  /** What is wrong, field by field. */
  issues: readonly Issue[];
  /** What the client sent, part by part and unconverted, as in `values.form.title`. */
  values: SentValues<Given>;
  /** The error that would be thrown without `onInvalid`. Throw it to get the usual response. */
  error: ValidationError;
  /** The classes for the declared errors. */
  errors: DeclaredErrors<Codes>;
  /** Koa's context. */
  ctx: Ctx;
}

/** What `endpoint()` takes. */
export interface EndpointDefinition<
  Given,
  Codes,
  Declared,
  Emits,
  Status,
  Returned,
  Ctx = RouteContext,
> {
  /** Standard Schemas for `path`, `query`, `headers`, `cookies`, `json` and `form`. */
  params?: Given;
  /**
   * The errors that `call` can throw, as names with statuses: `{ ItemNotFound: 404 }`. For a typed
   * payload, write `{ status, payload }` with a schema.
   */
  errors?: Codes;
  /** The largest request body, in bytes or as a size such as `'100kb'`. The default is 1 MB. */
  bodyLimit?: number | string;
  /**
   * Streams a form's files to temporary files: `{ limit: '2gb' }`. `bodyLimit` then counts only the
   * other fields.
   */
  uploads?: UploadOptions;
  /**
   * Accepts a body with any `Content-Type`, and reads it as JSON, or as a form if there is no
   * `json` schema. By default, a body of the wrong type gets 415.
   */
  anyContentType?: boolean;
  /** The status of a success, unless `call` sets another. */
  status?: Status;
  /** A one-line description for the OpenAPI document and the client. */
  summary?: string;
  /**
   * A schema that checks and filters what `call` returns. Only its output is sent, as JSON. For
   * several statuses, write `{ 201: Post, 202: Job }` and return `reply(status, body)`.
   */
  returns?: Declared;
  /** A schema that checks and filters the data of each event. `call` must return `events(…)`. */
  emits?: Emits;
  /** Describes the response for OpenAPI, without checking it. To check it too, use `returns`. */
  response?: StandardSchemaV1;
  /** Runs between validation and `call`. It stops the request by throwing or by responding. */
  before?(call: EndpointCall<Given, Codes, Ctx>): unknown;
  /** Handles a valid request. What it returns becomes the response. */
  call(call: EndpointCall<Given, Codes, Ctx>): Returned;
  /** Runs in place of `call` when validation fails. The status is 422 unless it sets another. */
  onInvalid?(call: InvalidCall<Given, Codes, Ctx>): unknown;
}

/** What `endpoint()` returns. Use it as a route's handler or as a controller's action. */
export interface Endpoint {
  /** Validates and handles a request, as a Koa middleware function. */
  call(ctx: ExtendableContext, next: Next): Promise<unknown>;
}

/** Unlike `unknown`, it leaves the rest of a union for the editor to suggest from. */
type Anything = NonNullable<unknown> | null | undefined | void;

/**
 * `Checked` cannot judge a result that has a type parameter in it, but a constraint can. Where the
 * result does not fit, the compiler infers the constraint itself, and only `Checked` is left.
 */
type FittingOr<Fitting, Constraint, Otherwise> = [Constraint] extends [Fitting]
  ? Otherwise
  : Fitting;

/** `endpoint`, or what its `use` returns. */
export interface EndpointFactory<State = AppState> {
  /**
   * Makes a handler that declares its input, its output and its errors.
   *
   * @example
   * const show = endpoint({
   *   params: { path: z.object({ id: z.int() }) },
   *   returns: Post,
   *   call: ({ params }) => findPost(params.path.id),
   * });
   */
  <
    Given extends Schemas = NoParams,
    Codes extends ErrorCodes = Record<never, number>,
    Declared extends Returns | undefined = undefined,
    Emits extends StandardSchemaV1 | undefined = undefined,
    Status extends number = never,
    // `const` keeps a returned `'admin'` from widening before the schema's type is known.
    const Result extends Eventual<Allowed<Declared, Emits, Status>> | Anything = Eventual<
      Allowed<Declared, Emits, Status>
    >,
    const Fitting extends Eventual<Allowed<Declared, Emits, Status>> = Eventual<
      Allowed<Declared, Emits, Status>
    >,
  >(
    definition: EndpointDefinition<
      Given,
      Codes,
      Declared,
      Emits,
      Status,
      FittingOr<
        Fitting,
        Eventual<Allowed<Declared, Emits, Status>>,
        Checked<Result, Declared, Emits, Status>
      >,
      RouteContext<AnyParams, State>
    >,
  ): Endpoint;

  /**
   * Returns an `endpoint` function whose endpoints run the middleware before validation. Their
   * `ctx.state` has the types that the middleware declares.
   *
   * @example
   * const me = endpoint.use(signedIn)({ call: ({ ctx }) => ctx.state.user });
   */
  use<Added = unknown>(
    middleware: Step<AnyParams, State, DefaultContext, Added>,
  ): EndpointFactory<WithState<State, Added>>;
  /**
   * Returns an `endpoint` function whose endpoints run the middleware, in order, before validation.
   */
  use<List extends Middleware<never>[]>(
    this: InOrder<State, List>,
    ...middleware: List
  ): EndpointFactory<WithState<State, AddedState<List>>>;
}
