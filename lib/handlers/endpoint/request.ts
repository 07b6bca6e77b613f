import type { Context } from 'koa';
import type { Issue } from '../../http/validation-error.js';
import { andThen, type Eventual } from './and-then.js';
import { type DeclaredErrors, declareErrors, type ErrorCodes } from './declared-errors.js';
import type { Declaration } from './description.js';
import { type BodyRules, InvalidParams, paramsReader } from './params.js';
import { firstIssues } from './validate.js';

/** What the hooks of a guard, an endpoint or a channel are given. */
export interface ValidRequest {
  params: object;
  errors: DeclaredErrors<ErrorCodes>;
  ctx: Context;
}

export interface InvalidRequest extends Omit<ValidRequest, 'params'> {
  issues: readonly Issue[];
  values: object;
}

interface Options<Result> {
  /** Without these, no body is read. */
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
      if (!onInvalid) throw params.toError(ctx);
      // A template reads `values.form.title` even where the request had no body.
      const values = declared.params?.form
        ? { ...params.values, form: params.values.form ?? {} }
        : params.values;
      return onInvalid({ issues: firstIssues(params.issues), values, errors, ctx });
    });
}
