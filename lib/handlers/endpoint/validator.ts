import { types } from 'node:util';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { hasMethod, isPlainObject, isThenable } from '../../base/objects.js';
import type { Eventual } from './and-then.js';

export type Result = StandardSchemaV1.Result<unknown>;
export type Validate = (value: unknown) => Eventual<Result>;

type ZodResult = { success: true; data: unknown } | { success: false; error: Result };

/**
 * Returns the function that validates with a schema. Zod's Standard Schema function tries
 * synchronously first, so an async refinement runs twice, and a rejection of the first run would
 * end the process. Call this on first use, because a recursive schema may be incomplete before
 * then.
 */
export function validatorOf(schema: StandardSchemaV1): Validate {
  const standard = schema['~standard'];
  if (standard.vendor !== 'zod' || !hasMethod(schema, 'safeParseAsync')) {
    return (value) => standard.validate(value);
  }
  const validateAsync = async (value: unknown): Promise<Result> => {
    const result = (await schema.safeParseAsync(value)) as ZodResult;
    return result.success ? { value: result.data } : { issues: result.error.issues ?? [] };
  };
  let isAsync = containsAsyncFunction(schema);
  return (value) => {
    if (isAsync) return validateAsync(value);
    const result = standard.validate(value);
    if (!isThenable(result)) return result;
    // A function that is not declared async can still return a promise.
    return result.then((settled) => {
      isAsync = true;
      return settled;
    });
  };
}

function containsAsyncFunction(schema: StandardSchemaV1): boolean {
  const found = new Set<unknown>([schema]);
  for (const it of found) {
    if (types.isAsyncFunction(it)) return true;
    const owner = (it as { _zod?: { def?: object } } | undefined)?._zod?.def ?? it;
    if (!Array.isArray(owner) && !isPlainObject(owner)) continue;
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      // Other getters may call the app's code, such as a function that makes a default value.
      found.add(key === 'shape' ? Reflect.get(owner, key) : value);
    }
  }
  return false;
}
