import { BadRequest } from '../http-error.js';
import { JSON_DEPTH } from './limits.js';

export function parseJson(text: string, what = 'body'): unknown {
  if (text.trim() === '') return undefined;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new BadRequest(`The ${what} is not valid JSON: ${(error as Error).message}`);
  }
  if (!canSkipCheck(text)) checkJson(value);
  return value;
}

/**
 * Text that cannot contain `__proto__` and has too few brackets to nest deeply can skip
 * `checkJson`.
 */
function canSkipCheck(text: string): boolean {
  if (text.includes('__proto__') || text.includes('\\u')) return false;
  return countOf('{', text) + countOf('[', text) <= JSON_DEPTH;
}

/** Counts a bracket, and stops once the count is over the depth limit. */
function countOf(bracket: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(bracket); at !== -1 && count <= JSON_DEPTH; count++) {
    at = text.indexOf(bracket, at + 1);
  }
  return count;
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
  // `Object.values` would build an array for each object, which doubles the time of this walk.
  if (Array.isArray(value)) for (const item of value) checkJson(item, depth + 1);
  else for (const key in value) checkJson((value as Record<string, unknown>)[key], depth + 1);
}
