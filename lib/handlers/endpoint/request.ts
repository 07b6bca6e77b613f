import type { Context } from 'koa';
import { isPlainObject } from '../../base/objects.js';
import type { Issue, ValidationError } from '../../http/validation-error.js';
import { andThen, type Eventual } from './and-then.js';
import { type DeclaredErrors, declareErrors, type ErrorCodes } from './declared-errors.js';
import type { Declaration } from './description.js';
import { type BodyRules, InvalidParams, paramsReader } from './params.js';

/** What the hooks of a guard, an endpoint or a channel are given. */
export interface ValidRequest {
  params: object;
  errors: DeclaredErrors<ErrorCodes>;
  ctx: Context;
}

export interface InvalidRequest extends Omit<ValidRequest, 'params'> {
  issues: readonly Issue[];
  values: object;
  error: ValidationError;
}

interface Options<Result> {
  /** The rules for reading the body. Without them, the body is not read. */
  readonly body?: BodyRules;
  readonly onInvalid?: ((request: InvalidRequest) => Eventual<Result>) | undefined;
}

/** Checks a declaration now. The function that it returns validates a request, then calls `onValid`. */
export function validating<Result>(
  declared: Declaration,
  onValid: (request: ValidRequest) => Eventual<Result>,
  { body, onInvalid }: Options<Result> = {},
): (ctx: Context) => Eventual<Result> {
  const readParams = paramsReader(declared.params ?? {}, body);
  const errors = declareErrors(declared.errors);
  return (ctx) =>
    andThen(readParams(ctx), (params) => {
      if (!(params instanceof InvalidParams)) return onValid({ params, errors, ctx });
      const error = params.toError(ctx);
      if (!onInvalid) throw error;
      const values = printable(params.values) as Record<string, unknown>;
      // A template reads `values.form.title` even where the request had no form.
      if (declared.params?.form) values.form ??= {};
      return onInvalid({ issues: error.issues, values, error, errors, ctx });
    });
}

/**
 * Makes a copy whose objects convert to an empty string. A client can send `title[a]=b` where a
 * template expects text, and converting that object to a string would throw.
 */
function printable(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(printable);
  if (!isPlainObject(value)) return value;
  const entries = Object.entries(value).map(([key, inner]) => [key, printable(inner)] as const);
  return Object.defineProperty(Object.fromEntries(entries), Symbol.toPrimitive, {
    value: () => '',
  });
}
