import type { ParsedUrlQuery } from 'node:querystring';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Context } from 'koa';
import { checkKeys, OrionError } from '../../base/orion-error.js';
import { parseFields } from '../../http/body/fields.js';
import { hasBody } from '../../http/body/has-body.js';
import { ISSUE_COUNT } from '../../http/body/limits.js';
import { BODY_TYPES, type BodyKind, kindOf, readBody } from '../../http/body/read.js';
import { BadRequest, UnsupportedType } from '../../http/http-error.js';
import { bareType } from '../../http/media-type.js';
import type { AnyParams } from '../../route/params.js';
import { type Issue, validate } from './validate.js';

export interface UrlSchemas {
  path?: StandardSchemaV1;
  query?: StandardSchemaV1;
}

export interface Schemas extends UrlSchemas {
  json?: StandardSchemaV1;
  form?: StandardSchemaV1;
}

type Output<Given, Part extends keyof Schemas, Otherwise> =
  Given extends Record<Part, infer Schema extends StandardSchemaV1>
    ? StandardSchemaV1.InferOutput<Schema>
    : Otherwise;

type Body<Given> =
  Given extends Record<BodyKind, StandardSchemaV1>
    ? | { json: Output<Given, 'json', never>; form: undefined }
      | { json: undefined; form: Output<Given, 'form', never> }
    : { json: Output<Given, 'json', undefined>; form: Output<Given, 'form', undefined> };

export interface UrlParams<Given> {
  path: Output<Given, 'path', AnyParams>;
  query: Output<Given, 'query', ParsedUrlQuery>;
}

export type ValidParams<Given> = UrlParams<Given> & Body<Given>;

export interface BodyRules {
  readonly limit: number;
  readonly anyContentType: boolean;
}

const ISSUES_IN_MESSAGE = 5;

export function checkSchemas(schemas: Schemas, parts: readonly (keyof Schemas)[]): void {
  checkKeys(schemas, parts, 'part of params');
  for (const [part, schema] of Object.entries(schemas) as [
    string,
    Partial<StandardSchemaV1> | null | undefined,
  ][]) {
    if (schema === undefined || typeof schema?.['~standard']?.validate === 'function') continue;
    throw new OrionError(`params.${part} must be a Standard Schema, such as z.object({ … }).`);
  }
}

/** Validates every part that has a schema, and reports all that is wrong at once. */
export async function readParams(
  ctx: Context,
  schemas: Schemas,
  rules?: BodyRules,
): Promise<object> {
  const params: Record<keyof Schemas, unknown> = {
    path: ctx.params,
    query: schemas.query ? parseFields(ctx.querystring, 'query string') : ctx.query,
    json: undefined,
    form: undefined,
  };
  const kind = rules && bodyKind(ctx, schemas, rules);
  if (kind) params[kind] = await readBody(ctx, kind, rules.limit);

  let issues: Issue[] = [];
  for (const part of ['path', 'query', kind] as const) {
    const schema = part && schemas[part];
    if (!schema) continue;
    const result = await validate(schema, part, params[part]);
    params[part] = result.value;
    issues = issues.concat(result.issues);
  }
  if (issues.length > 0) {
    throw new BadRequest(summarize(issues), { issues: issues.slice(0, ISSUE_COUNT) });
  }
  return params;
}

function bodyKind(
  ctx: Context,
  schemas: Schemas,
  { anyContentType }: BodyRules,
): BodyKind | undefined {
  const kinds = (['json', 'form'] as const).filter((kind) => schemas[kind]);
  if (kinds.length === 0) return undefined;
  const sent = kindOf(ctx);
  if (sent && kinds.includes(sent)) return sent;
  if (!hasBody(ctx.req) || (anyContentType && schemas.json)) return kinds[0];
  const wanted = kinds.map((kind) => BODY_TYPES[kind]).join(' or ');
  throw new UnsupportedType(
    `The body must be ${wanted}, not ${bareType(ctx.get('Content-Type')) || 'without a Content-Type'}`,
  );
}

function summarize(issues: readonly Issue[]): string {
  const shown = issues
    .slice(0, ISSUES_IN_MESSAGE)
    .map((it) => `${[it.in, ...it.path].join('.')}: ${it.message}`);
  const more = issues.length - shown.length;
  return [...shown, ...(more > 0 ? [`and ${more} more`] : [])].join('; ');
}
