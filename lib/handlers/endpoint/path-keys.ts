import type { StandardSchemaV1 } from '@standard-schema/spec';
import { containsLazy, fullSchemaOf } from './json-schema.js';
import { allows, objectsIn } from './shape-children.js';
import { shapeOf } from './shape.js';

/** The keys that a `path` schema requires, and that are not among a route's params. */
export function missingPathKeys(schema: StandardSchemaV1, params: readonly string[]): string[] {
  if (containsLazy(schema)) return [];
  const shape = shapeOf(fullSchemaOf(schema, 'input'));
  if (allows(shape, 'unknown')) return [];
  // A preprocess may fill a key in, and `z.unknown()` does without it.
  const missing = objectsIn(shape).map(({ required, fields }) =>
    [...required].filter(
      (key) => !params.includes(key) && !allows(fields.get(key) ?? [], 'unknown'),
    ),
  );
  // For a union, report the member that lacks the fewest keys.
  return missing.sort((a, b) => a.length - b.length)[0] ?? [];
}
