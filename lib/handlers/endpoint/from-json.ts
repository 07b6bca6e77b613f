import { checkJson, parseJson } from '../../http/body/json.js';
import { allows, itemOf, listsIn } from './shape-children.js';
import type { Shape } from './shape.js';

/**
 * Parses a form field that contains JSON, if the shape expects an object or array. This is
 * OpenAPI's default encoding for such fields. `declared` returns the text of a part that was sent
 * with a JSON content type.
 */
export function jsonIn(value: unknown, shape: Shape, declared?: () => string): unknown {
  const items = itemOf(listsIn(shape), 0);
  if (!allows(shape, 'object') && !allows(shape, 'list')) return undefined;
  // If the schema expects an array of files, an uploaded JSON file stays a file.
  if (value instanceof Blob && (allows(items, 'file') || allows(items, 'unknown'))) {
    return undefined;
  }
  const text = declared?.() ?? value;
  if (typeof text !== 'string') return undefined;
  const first = text.trimStart()[0];
  const isWanted = first === '{' ? allows(shape, 'object') : first === '[' && allows(shape, 'list');
  if (!isWanted) return undefined;
  if (declared) return parseJson(text, 'part of the form');
  // A user may have typed `["a"]` as the only tag.
  if (first === '[' && (allows(items, 'string') || allows(items, 'unknown'))) return undefined;
  return parseIfValid(text);
}

/** Text that is not valid JSON is left for the schema, which reports what it expected. */
function parseIfValid(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  checkJson(value);
  return value;
}
