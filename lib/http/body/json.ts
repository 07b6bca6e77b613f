import { BadRequest } from '../http-error.js';
import { JSON_DEPTH } from './limits.js';

export function parseJson(text: string): unknown {
  if (text.trim() === '') return undefined;
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new BadRequest(`The body is not valid JSON: ${(error as Error).message}`);
  }
}

/** Refuses what would overflow a recursive schema, or pollute a prototype when the app merges it. */
export function checkJson(value: unknown, depth = 1): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > JSON_DEPTH) {
    throw new BadRequest(`The JSON body nests deeper than ${JSON_DEPTH} levels`);
  }
  if (Object.hasOwn(value, '__proto__')) {
    throw new BadRequest("The JSON body has a '__proto__' key");
  }
  for (const inner of Object.values(value)) checkJson(inner, depth + 1);
}
