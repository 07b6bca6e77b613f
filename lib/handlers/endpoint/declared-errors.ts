import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isThenable } from '../../base/objects.js';
import { checkKeys } from '../../base/orion-error.js';
import { HttpError, type HttpErrorClass } from '../../http/http-error.js';
import { outputChecker } from './checked-output.js';
import { checkSchema } from './validate.js';

/** An error with a schema for its payload. */
export interface ErrorWithPayload {
  /** The status, or a websocket close code. */
  readonly status: number;
  /** Types, checks and filters the payload. */
  readonly payload?: StandardSchemaV1;
}

/** Names with their statuses, or websocket close codes: `{ ItemNotFound: 404 }`. */
export type ErrorCodes = Readonly<Record<string, number | ErrorWithPayload>>;

type ErrorClass<Declared> = Declared extends { payload: infer Schema extends StandardSchemaV1 }
  ? undefined extends StandardSchemaV1.InferInput<Schema>
    ? new (message?: string | null, payload?: StandardSchemaV1.InferInput<Schema>) => HttpError
    : new (
        message: string | null | undefined,
        payload: StandardSchemaV1.InferInput<Schema>,
      ) => HttpError
  : HttpErrorClass;

export type DeclaredErrors<Codes> = { readonly [Name in keyof Codes]: ErrorClass<Codes[Name]> };

/** One entry of `errors`. */
export interface DeclaredError extends ErrorWithPayload {
  readonly name: string;
}

export function listErrors(codes: ErrorCodes | undefined): DeclaredError[] {
  return Object.entries(codes ?? {}).map(([name, declared]) => {
    if (typeof declared !== 'object') return { name, status: declared };
    checkKeys(declared, ['status', 'payload'], `option of the error ${name}`);
    checkSchema(declared.payload, `errors.${name}.payload`);
    return { name, ...declared };
  });
}

export function declareErrors<Codes extends ErrorCodes>(
  codes: Codes | undefined,
): DeclaredErrors<Codes> {
  const classes = listErrors(codes).map((declared) => [
    declared.name,
    Object.defineProperty(classFor(declared), 'name', { value: declared.name }),
  ]);
  return Object.freeze(Object.fromEntries(classes)) as DeclaredErrors<Codes>;
}

function classFor({ name, status, payload: schema }: DeclaredError): HttpErrorClass {
  if (schema === undefined) return HttpError.of(status);
  const check = outputChecker(schema, 'payload');
  // Filtered in the constructor, so that the app's own error middleware cannot leak a field either.
  const filter = (payload: unknown): unknown => {
    const checked = check(payload);
    if (!isThenable(checked)) return checked;
    checked.then(undefined, () => undefined);
    throw new TypeError(`The payload schema of ${name} is async. Use a synchronous schema.`);
  };
  return class extends HttpError.of(status) {
    constructor(message?: string | null, payload?: unknown) {
      super(message, filter(payload));
    }
  };
}
