import type { ParsedUrlQuery } from 'node:querystring';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Context } from 'koa';
import { lazy } from '../../base/memoize.js';
import { isThenable } from '../../base/objects.js';
import { checkKeys } from '../../base/orion-error.js';
import { parseFields } from '../../http/body/fields.js';
import { hasBody } from '../../http/body/has-body.js';
import {
  BODY_TYPES,
  type BodyKind,
  kindOf,
  MULTIPART,
  readBody,
  type ReadOptions,
} from '../../http/body/read.js';
import type { UploadRules } from '../../http/body/upload-options.js';
import { UnsupportedType } from '../../http/http-error.js';
import { bareType } from '../../http/media-type.js';
import { type Issue, ValidationError } from '../../http/validation-error.js';
import { errorFormatOf } from '../../route/error-format.js';
import type { AnyParams } from '../../route/params.js';
import type { Eventual } from './and-then.js';
import { cookiesOf } from './cookies.js';
import { type Input, inputOf, type Part } from './input.js';
import { checkSchema, firstIssues, issuesIn, summarize } from './validate.js';

/** Schemas for the parts of a request other than the body. */
export interface HeadSchemas {
  /** A schema for the route's params. */
  path?: StandardSchemaV1;
  /** A schema for the query string. */
  query?: StandardSchemaV1;
  /** A schema for the headers. Write their names in lower case. */
  headers?: StandardSchemaV1;
  /** A schema for the cookies. */
  cookies?: StandardSchemaV1;
}

export interface Schemas extends HeadSchemas {
  /** A schema for a JSON body. */
  json?: StandardSchemaV1;
  /** A schema for a URL-encoded or multipart form. */
  form?: StandardSchemaV1;
}

type Output<Given, Name extends Part, Otherwise> =
  Given extends Record<Name, infer Schema extends StandardSchemaV1>
    ? StandardSchemaV1.InferOutput<Schema>
    : Otherwise;

type Body<Given> =
  Given extends Record<BodyKind, StandardSchemaV1>
    ? | {
          /** The validated JSON body. */
          json: Output<Given, 'json', never>;
          /** `undefined`, because the client sent JSON. */
          form: undefined;
        }
      | {
          /** `undefined`, because the client sent a form. */
          json: undefined;
          /** The validated form. */
          form: Output<Given, 'form', never>;
        }
    : {
        /** The validated JSON body, if there is a `json` schema. */
        json: Output<Given, 'json', undefined>;
        /** The validated form, if there is a `form` schema. */
        form: Output<Given, 'form', undefined>;
      };

export interface HeadParams<Given> {
  /** The route's params. They are validated if there is a `path` schema. */
  path: Output<Given, 'path', AnyParams>;
  /** The validated query, or `ctx.query` if there is no `query` schema. */
  query: Output<Given, 'query', ParsedUrlQuery>;
  /** The validated headers, if there is a `headers` schema. */
  headers: Output<Given, 'headers', undefined>;
  /** The validated cookies, if there is a `cookies` schema. */
  cookies: Output<Given, 'cookies', undefined>;
}

export type ValidParams<Given> = HeadParams<Given> & Body<Given>;

/** Each part that has a schema, as the client sent it. */
export type SentValues<Given> = {
  readonly [Name in keyof Given]: Name extends 'json'
    ? unknown
    : SentFields<
        Given[Name] extends StandardSchemaV1 ? StandardSchemaV1.InferInput<Given[Name]> : never
      >;
};

/** The fields failed validation, so their values are unknown. Only their nesting is typed. */
type SentFields<Input> = Readonly<Record<string, unknown>> & {
  readonly [Key in keyof Input]?: NonNullable<Input[Key]> extends readonly unknown[] | Date | Blob
    ? unknown
    : NonNullable<Input[Key]> extends object
      ? SentFields<NonNullable<Input[Key]>>
      : unknown;
};

export interface BodyRules {
  readonly limit: number;
  readonly uploads: UploadRules | undefined;
  readonly anyContentType: boolean;
}

type Params = Partial<Record<Part, unknown>>;
type ReadParams = (ctx: Context) => Eventual<Params | InvalidParams>;

/** What `paramsReader`'s function returns when validation fails. */
export class InvalidParams {
  constructor(
    readonly values: Params,
    readonly issues: readonly Issue[],
  ) {}

  toError(ctx: Context): ValidationError {
    const status = errorFormatOf(ctx)?.invalidStatus;
    return new ValidationError(summarize(this.issues), firstIssues(this.issues), status);
  }
}

/** One kind of body that an endpoint takes, and all the inputs of a request that has it. */
interface BodyChoice extends ReadOptions {
  readonly inputs: readonly Input[];
}

const HEAD_PARTS = ['path', 'query', 'headers', 'cookies'] as const;
const BODY_PARTS = ['json', 'form'] as const;

function checkSchemas(schemas: Schemas, parts: readonly Part[]): void {
  checkKeys(schemas, parts, 'part of params');
  for (const part of parts) checkSchema(schemas[part], `params.${part}`);
}

/**
 * Makes a function that validates each part that has a schema, and reports all issues together. It
 * returns a promise only if it must wait for the body or for an async schema.
 */
export function paramsReader(schemas: Schemas, rules?: BodyRules): ReadParams {
  checkSchemas(schemas, rules ? [...HEAD_PARTS, ...BODY_PARTS] : HEAD_PARTS);
  // Wait for the first request, because a recursive schema may refer to a later declaration.
  const reader = lazy(() => readerFor(schemas, rules));
  return (ctx) => reader()(ctx);
}

function readerFor(schemas: Schemas, rules: BodyRules | undefined): ReadParams {
  const inputsOf = (parts: readonly Part[]): Input[] =>
    parts.flatMap((part) => (schemas[part] ? inputOf(part, schemas[part]) : []));
  const head = inputsOf(HEAD_PARTS);
  const query = head.find(({ part }) => part === 'query');
  const { limit = 0, uploads, anyContentType = false } = rules ?? {};
  const bodies = inputsOf(BODY_PARTS).map((input): BodyChoice => ({
    kind: input.part as BodyKind,
    limit,
    uploads,
    isRecord: input.isRecord,
    inputs: [...head, input],
  }));

  return (ctx) => {
    const params: Params = {
      // A guard on the Koa app runs before any route has set them.
      path: (ctx.params as unknown) ?? {},
      query: query ? parseFields(ctx.querystring, 'query string', query.isRecord) : ctx.query,
      json: undefined,
      form: undefined,
    };
    if (schemas.headers) params.headers = ctx.req.headers;
    if (schemas.cookies) params.cookies = cookiesOf(ctx.get('Cookie'));
    if (bodies.length === 0) return validateAll(params, head);
    const choice = chooseBody(ctx, bodies, anyContentType);
    const withBody = (body: unknown): Eventual<Params | InvalidParams> => {
      params[choice.kind] = body;
      return validateAll(params, choice.inputs);
    };
    const body = readBody(ctx, choice);
    return body instanceof Promise ? body.then(withBody) : withBody(body);
  };
}

function chooseBody(
  ctx: Context,
  bodies: readonly BodyChoice[],
  anyContentType: boolean,
): BodyChoice {
  const sent = kindOf(ctx);
  const choice =
    bodies.find(({ kind }) => kind === sent) ??
    (anyContentType || !hasBody(ctx.req) ? bodies[0] : undefined);
  if (choice) return choice;
  const wanted = bodies.flatMap(({ kind }) => [
    BODY_TYPES[kind],
    ...(kind === 'form' ? [MULTIPART] : []),
  ]);
  const got = bareType(ctx.get('Content-Type')) || 'without a Content-Type';
  throw new UnsupportedType(`The body must be ${wanted.join(' or ')}, not ${got}`);
}

/** Validates the inputs one after the other, and keeps what was sent for `onInvalid`. */
function validateAll(
  sent: Params,
  inputs: readonly Input[],
  params: Params = { ...sent },
  issues: Issue[] = [],
): Eventual<Params | InvalidParams> {
  for (let at = 0; at < inputs.length; at++) {
    const input = inputs[at] as Input;
    const result = input.validate(sent[input.part]);
    if (isThenable(result)) {
      return Promise.resolve(result).then((settled) =>
        validateAll(sent, inputs.slice(at + 1), params, record(params, input, settled, issues)),
      );
    }
    issues = record(params, input, result, issues);
  }
  return issues.length === 0 ? params : new InvalidParams(sent, issues);
}

function record(
  params: Params,
  { part }: Input,
  result: StandardSchemaV1.Result<unknown>,
  issues: Issue[],
): Issue[] {
  if (result.issues) return issues.concat(issuesIn(part, result.issues));
  params[part] = result.value;
  return issues;
}
