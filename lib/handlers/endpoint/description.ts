import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { ErrorCodes } from './declared-errors.js';
import type { Schemas } from './params.js';

/** What an endpoint tells OpenAPI. */
export interface EndpointDescription {
  readonly params?: Schemas;
  readonly errors?: ErrorCodes;
  readonly summary?: string;
  readonly response?: StandardSchemaV1;
  readonly status?: number;
}

export const DESCRIPTION = Symbol.for('koa-orion.endpoint');

export function descriptionOf(target: unknown): EndpointDescription | undefined {
  return (target as { [DESCRIPTION]?: EndpointDescription } | undefined)?.[DESCRIPTION];
}
