import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ErrorCodes } from './declared-errors.js';
import type { Schemas } from './params.js';

/** What an endpoint tells OpenAPI. */
export interface EndpointDescription {
  readonly params?: Schemas & { readonly headers?: StandardSchemaV1 };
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
