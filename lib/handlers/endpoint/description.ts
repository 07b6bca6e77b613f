import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ErrorCodes } from './declared-errors.js';
import { fullSchemaOf, holdsLazy } from './json-schema.js';
import type { Schemas } from './params.js';
import { allows, objectsIn } from './shape-children.js';
import { shapeOf } from './shape.js';

/** What an endpoint tells OpenAPI and the start-up checks. A channel tells only its `params`. */
export interface EndpointDescription {
  readonly params?: Schemas;
  readonly errors?: ErrorCodes;
  readonly summary?: string;
  readonly response?: StandardSchemaV1;
  /** Like `response`, but checked, and always sent as JSON. */
  readonly returns?: StandardSchemaV1;
  readonly status?: number;
  readonly anyContentType?: boolean;
  /** In bytes. */
  readonly bodyLimit?: number;
  /** The names of the middleware from `endpoint.use`, outermost first. */
  readonly middleware?: readonly string[];
}

export const DESCRIPTION = Symbol.for('koa-orion.endpoint');

export function descriptionOf(target: unknown): EndpointDescription | undefined {
  return (target as { [DESCRIPTION]?: EndpointDescription } | undefined)?.[DESCRIPTION];
}

/** The keys that a target's `path` schema requires, and that are not among a route's params. */
export function missingPathKeys(subject: unknown, params: readonly string[]): string[] {
  const schema = descriptionOf(subject)?.params?.path;
  if (schema === undefined || holdsLazy(schema)) return [];
  const shape = shapeOf(fullSchemaOf(schema, 'input'));
  if (allows(shape, 'unknown')) return [];
  // A preprocess may fill a key in, and `z.unknown()` does without it.
  const missing = objectsIn(shape).map(({ required, fields }) =>
    [...required].filter(
      (key) => !params.includes(key) && !allows(fields.get(key) ?? [], 'unknown'),
    ),
  );
  // Of a union, the member that comes closest.
  return missing.sort((a, b) => a.length - b.length)[0] ?? [];
}
