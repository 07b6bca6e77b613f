import { checkJson, parseJson } from '../../http/body/json.js';
import { allows, itemOf, listsIn } from './shape-children.js';
import type { Shape } from './shape.js';

/**
 * The object or array in a form field that holds JSON, if the shape wants it. OpenAPI describes such
 * fields by default. `declared` gives the text of a part that was sent with a JSON type.
 */
export function jsonIn(value: unknown, shape: Shape, declared?: () => string): unknown {
  const items = itemOf(listsIn(shape), 0);
  if (!allows(shape, 'object') && !allows(shape, 'list')) return undefined;
  // A JSON file is one of the files, where an array of files is wanted.
  if (value instanceof Blob && (allows(items, 'file') || allows(items, 'unknown')))
    {return undefined;}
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

/** Text that only looks like JSON goes to the schema, which says what it wanted. */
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
