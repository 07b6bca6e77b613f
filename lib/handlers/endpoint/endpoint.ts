import type { StandardSchemaV1 } from '@standard-schema/spec';
import bytes from 'bytes';
import type { Context, ExtendableContext, Next } from 'koa';
import { checkKeys, OrionError } from '../../base/orion-error.js';
import { BODY_BYTES } from '../../http/body/limits.js';
import type { RouteContext } from '../../route/context.js';
import type { NoParams } from '../../route/params.js';
import { responding } from '../respond.js';
import { hasStatus } from '../response-state.js';
import { runBefore } from './before.js';
import { type DeclaredErrors, declareErrors, type ErrorCodes } from './declared-errors.js';
import { DESCRIPTION } from './description.js';
import {
  BODY_PARTS,
  checkSchemas,
  HEAD_PARTS,
  paramsReader,
  type Schemas,
  type ValidParams,
} from './params.js';

export interface EndpointCall<Given, Codes> {
  params: ValidParams<Given>;
  errors: DeclaredErrors<Codes>;
  ctx: RouteContext;
}

export interface EndpointDefinition<Given, Codes> {
  /** Standard Schemas for `path`, `query`, `json` and `form`. */
  params?: Given;
  /** Names with their statuses: `{ ItemNotFound: 404 }`. */
  errors?: Codes;
  /** In bytes, or as `'100kb'`. 1 MB by default. */
  bodyLimit?: number | string;
  /** Reads the body as JSON whatever its header says. */
  anyContentType?: boolean;
  /** The status of a success, unless `call` sets another. */
  status?: number;
  /** For OpenAPI. */
  summary?: string;
  /** For OpenAPI. Responses are not checked against it. */
  response?: StandardSchemaV1;
  /** Runs after validation. It stops the request by throwing or by answering it. */
  before?(call: EndpointCall<Given, Codes>): unknown;
  call(call: EndpointCall<Given, Codes>): unknown;
}

/** A target with validated params and declared errors. */
export interface Endpoint {
  call(ctx: ExtendableContext, next: Next): Promise<unknown>;
}

const KEYS = [
  'params',
  'errors',
  'bodyLimit',
  'anyContentType',
  'status',
  'summary',
  'response',
  'before',
  'call',
];

/**
 * A handler that gets validated params, and names the errors it may answer with.
 *
 * @example
 * const show = endpoint({
 *   params: { path: z.object({ id: z.coerce.number() }) },
 *   errors: { ItemNotFound: 404 },
 *   call({ params, errors }) {
 *     if (!items.has(params.path.id)) throw new errors.ItemNotFound();
 *     return items.get(params.path.id);
 *   },
 * });
 */
export function endpoint<
  Given extends Schemas = NoParams,
  Codes extends ErrorCodes = Record<never, number>,
>(definition: EndpointDefinition<Given, Codes>): Endpoint {
  checkKeys(definition, KEYS, 'endpoint option');
  const {
    params: schemas = {},
    bodyLimit = BODY_BYTES,
    anyContentType = false,
    status,
  } = definition;
  checkSchemas(schemas, [...HEAD_PARTS, ...BODY_PARTS]);
  if (typeof definition.call !== 'function') {
    throw new OrionError('An endpoint needs a call function.');
  }
  const rules = { limit: limitOf(bodyLimit), anyContentType };
  const readParams = paramsReader(schemas, rules);
  const errors = declareErrors(definition.errors);

  const run = responding(async (ctx) => {
    const params = await readParams(ctx);
    const call = { params, errors, ctx } as EndpointCall<Given, Codes>;
    if (definition.before && !(await runBefore(ctx, () => definition.before?.(call)))) {
      return undefined;
    }
    // Ahead of the call, because setting a body would settle on 200.
    if (status !== undefined && !hasStatus(ctx)) ctx.status = status;
    return definition.call(call);
  });
  const made = {
    call: async (ctx: ExtendableContext, next: Next): Promise<void> =>
      void (await run(ctx as Context, next)),
    [DESCRIPTION]: { ...definition, bodyLimit: rules.limit },
    [Symbol.toStringTag]: 'endpoint',
  };
  return made;
}

function limitOf(given: number | string): number {
  const limit = bytes.parse(given);
  if (limit !== null && limit >= 1) return limit;
  throw new OrionError(`bodyLimit is a number of bytes, or a size such as '100kb'. Got ${given}.`);
}
