import type { JsonSchema } from '../../handlers/endpoint/json-schema.js';
import type { ErrorFormat } from '../../route/error-format.js';
import type { Components } from './components.js';
import { accepts } from './convert.js';
import type { Failure } from './failures.js';
import { distinct } from './fields.js';
import type { Content } from './types.js';

const NULL = { type: 'null' };

const ERROR = objectOf({
  error: objectOf({
    name: { type: 'string' },
    message: { type: ['string', 'null'] },
    code: { type: 'integer' },
    payload: {},
  }),
});

const PROBLEM = objectOf(
  { type: { type: 'string' }, title: { type: 'string' }, status: { type: 'integer' } },
  { detail: { type: 'string' }, payload: {} },
);

const ISSUES = objectOf({
  issues: {
    type: 'array',
    items: objectOf({
      in: { type: 'string' },
      path: { type: 'array', items: { type: ['string', 'number'] } },
      message: { type: 'string' },
    }),
  },
});

/** The body that `renderErrors()` sends for the failures of one status. */
export function errorContent(
  format: ErrorFormat | undefined,
  failures: readonly Failure[],
  components: Components,
): Content {
  if (format?.kind === 'custom') {
    return { 'application/json': { schema: components.describe(format.schema, 'output') } };
  }
  const isProblem = format?.kind === 'problem';
  const type = isProblem ? 'application/problem+json' : 'application/json';
  const base = isProblem
    ? components.share('OrionProblem', PROBLEM)
    : components.share('OrionError', ERROR);
  const hasPayload = failures.some(({ payload }) => payload);
  if (!hasPayload && !failures.some(({ source }) => source === 'validation')) {
    return { [type]: { schema: base } };
  }
  const anyOf = distinct(failures.map((it) => variantOf(it, isProblem, components)));
  // Many generators ignore the keys beside a `$ref`. A plain 400 keeps its shared type in those.
  return {
    [type]: { schema: hasPayload || format ? { allOf: [base, { anyOf }] } : { ...base, anyOf } },
  };
}

/** The payload as the json format sends it, where a missing payload is `null`. */
export function payloadOf({ source, payload }: Failure, components: Components): JsonSchema {
  if (source === 'validation') return ISSUES;
  if (source === 'router') return NULL;
  if (payload === undefined) return {};
  const schema = components.describe(payload, 'output');
  return accepts(payload, undefined) ? { anyOf: [schema, NULL] } : schema;
}

function variantOf(failure: Failure, isProblem: boolean, components: Components): JsonSchema {
  const { source, title, payload: schema } = failure;
  const name = { type: 'string', ...(source !== 'middleware' && { const: title }) };
  const payload = payloadOf(failure, components);
  if (!isProblem) return objectOf({ error: objectOf({ name, payload }) });
  // Problem details leave out a payload that is `null`.
  const isAlwaysSent = schema
    ? !accepts(schema, undefined) && !accepts(schema, null)
    : source === 'validation';
  return isAlwaysSent ? objectOf({ title: name, payload }) : objectOf({ title: name }, { payload });
}

function objectOf(
  required: Record<string, JsonSchema>,
  optional: Record<string, JsonSchema> = {},
): JsonSchema {
  return {
    type: 'object',
    required: Object.keys(required),
    properties: { ...required, ...optional },
  };
}
