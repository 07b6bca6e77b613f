import type { StandardSchemaV1 } from '@standard-schema/spec';
import {
  allMiddlewareOf,
  GUARD,
  type KoaMiddleware,
  type NamedMiddleware,
  type Route,
} from '../../route/route.js';
import type { SecurityScheme } from '../../route/security-schemes.js';
import type { ErrorCodes } from './declared-errors.js';
import type { Schemas } from './params.js';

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
  /** Replaces `returns` when there is a schema for each status. `null` means no body. */
  readonly returnsByStatus?: ReadonlyMap<number, StandardSchemaV1 | null>;
  /** The status of a success. Under `returnsByStatus` it is the default. */
  readonly status?: number;
  readonly emits?: StandardSchemaV1;
  readonly receives?: StandardSchemaV1;
  readonly sends?: StandardSchemaV1;
  /** Whether `onInvalid` makes the response to failed validation. */
  readonly handlesInvalid?: boolean;
  readonly anyContentType?: boolean;
  /** The largest request body, in bytes. */
  readonly bodyLimit?: number;
  /** The largest total size of the files that are streamed to disk, in bytes. */
  readonly uploadLimit?: number;
  /** For an endpoint without middleware: the plain handler, which a route can call directly. */
  readonly handler?: KoaMiddleware | undefined;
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
  /**
   * Whether the guard has `use`. That middleware's errors have the declared statuses, but other
   * names.
   */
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

interface Described {
  readonly call?: unknown;
  readonly [DESCRIPTION]?: EndpointDescription & { readonly call?: unknown };
}

export function descriptionOf(target: unknown): EndpointDescription | undefined {
  const { call, [DESCRIPTION]: found } = (target ?? {}) as Described;
  // `{ ...endpoint, call }` wraps an endpoint, and a route must not bypass the wrapper.
  return found?.handler && found.call !== call ? { ...found, handler: undefined } : found;
}

export function wrongOrder(later: GuardDescription, earlier: GuardDescription): string {
  return `The guard '${later.name}' needs '${earlier.name}'. Put that guard before it.`;
}
