import type { StandardSchemaV1 } from '@standard-schema/spec';
import { allMiddlewareOf, GUARD, type NamedMiddleware, type Route } from '../../route/route.js';
import type { SecurityScheme } from '../../route/security-schemes.js';
import type { ErrorCodes } from './declared-errors.js';
import { fullSchemaOf, holdsLazy } from './json-schema.js';
import type { Schemas } from './params.js';
import { allows, objectsIn } from './shape-children.js';
import { shapeOf } from './shape.js';

/** What a guard, an endpoint and a channel all declare. */
export interface Declaration {
  readonly params?: Schemas;
  readonly errors?: ErrorCodes;
}

/** What an endpoint or a channel tells OpenAPI, the client, the command and the start-up checks. */
export interface EndpointDescription extends Declaration {
  readonly summary?: string;
  readonly response?: StandardSchemaV1;
  /** Like `response`, but checked, and always sent as JSON. */
  readonly returns?: StandardSchemaV1;
  /** In place of `returns`, where that is given by status. `null` stands for no body. */
  readonly returnsByStatus?: ReadonlyMap<number, StandardSchemaV1 | null>;
  /** The status of a success. Under `returnsByStatus` it is the default. */
  readonly status?: number;
  readonly emits?: StandardSchemaV1;
  readonly receives?: StandardSchemaV1;
  readonly sends?: StandardSchemaV1;
  /** Whether `onInvalid` makes the response to failed validation. */
  readonly handlesInvalid?: boolean;
  readonly anyContentType?: boolean;
  /** In bytes. */
  readonly bodyLimit?: number;
  /** The limit on all files together, in bytes, where they go to disk. */
  readonly uploadLimit?: number;
  /** From `endpoint.use`, outermost first. */
  readonly middleware?: readonly NamedMiddleware[];
}

export interface GuardDescription extends Declaration {
  readonly name: string;
  /** Any one of these schemes lets a client in. */
  readonly security: Readonly<Record<string, SecurityScheme>> | undefined;
  /** Whether a client without credentials is let in too. */
  readonly optional: boolean;
  readonly needs: readonly GuardDescription[];
  /** Whether it describes other middleware, whose errors have the declared statuses but not the names. */
  readonly wrapsMiddleware: boolean;
}

export function guardOf(middleware: unknown): GuardDescription | undefined {
  return (middleware as { [GUARD]?: GuardDescription } | undefined)?.[GUARD];
}

/** A route's guards, in the order in which they run. */
export function guardsOf(route: Route): GuardDescription[] {
  return allMiddlewareOf(route).flatMap(({ run }) => guardOf(run) ?? []);
}

export const DESCRIPTION = Symbol.for('koa-orion.endpoint');

export function descriptionOf(target: unknown): EndpointDescription | undefined {
  return (target as { [DESCRIPTION]?: EndpointDescription } | undefined)?.[DESCRIPTION];
}

/** The keys that a `path` schema requires, and that are not among a route's params. */
export function missingPathKeys(
  declared: Declaration | undefined,
  params: readonly string[],
): string[] {
  const schema = declared?.params?.path;
  if (schema === undefined || holdsLazy(schema)) return [];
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
