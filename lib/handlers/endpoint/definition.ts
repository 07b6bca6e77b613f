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

export interface EndpointCall<Given, Codes, Ctx = RouteContext> {
  params: ValidParams<Given>;
  errors: DeclaredErrors<Codes>;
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
  /** Names with their statuses: `{ ItemNotFound: 404 }`, or `{ status, payload }` with a schema. */
  errors?: Codes;
  /** In bytes, or as `'100kb'`. 1 MB by default. */
  bodyLimit?: number | string;
  /** Streams a form's files to temporary files: `{ limit: '2gb' }`. `bodyLimit` then counts only the other fields. */
  uploads?: UploadOptions;
  /** Reads a body of another type as JSON, or as a form where there is no `json` schema. */
  anyContentType?: boolean;
  /** The status of a success, unless `call` sets another. */
  status?: Status;
  /** For OpenAPI. */
  summary?: string;
  /** Checks what `call` returns. The schema's output is sent as JSON, and nothing else. It may be given by status: `{ 201: Post, 202: Job }`. */
  returns?: Declared;
  /** Checks and filters the data of each event, where `call` returns `events(…)`. */
  emits?: Emits;
  /** For OpenAPI. Responses are not checked against it. */
  response?: StandardSchemaV1;
  /** Runs after validation. It stops the request by throwing or by answering it. */
  before?(call: EndpointCall<Given, Codes, Ctx>): unknown;
  /** Handles a valid request. What it returns becomes the response. */
  call(call: EndpointCall<Given, Codes, Ctx>): Returned;
  /** Runs in place of `call` when validation fails. The status is 422 unless it sets another. */
  onInvalid?(call: InvalidCall<Given, Codes, Ctx>): unknown;
}

/** A target with validated params and declared errors. */
export interface Endpoint {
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
   * A function like this one, whose endpoints run the middleware before they validate. The state
   * that the middleware's type declares is on their `ctx.state`.
   *
   * @example
   * const signedIn = endpoint.use(authenticate);
   * const me = signedIn({ call: ({ ctx }) => ctx.state.user });
   */
  use<Added = unknown>(
    middleware: Step<AnyParams, State, DefaultContext, Added>,
  ): EndpointFactory<WithState<State, Added>>;
  use<List extends Middleware<never>[]>(
    this: InOrder<State, List>,
    ...middleware: List
  ): EndpointFactory<WithState<State, AddedState<List>>>;
}
