import { bareType, isJson } from '../../http/media-type.js';
import { passesUndefined } from '../openapi/convert.js';
import { handlerResponses } from '../openapi/responses.js';
import type { Response } from '../openapi/types.js';
import type { Plan, Reading } from './runtime/types.mjs';
import type { Entry } from './select.mjs';
import { type TypeWriter, unionOf } from './type-writer.mjs';

/** What a function returns when the request succeeds. */
export interface Successes {
  readonly type: string;
  /** Whether nothing describes the data. */
  readonly isUnknown: boolean;
  readonly plan: Pick<Plan, 'reads' | 'parses' | 'mayBeEmpty' | 'accept' | 'redirects'>;
}

interface Success {
  readonly reading: Reading;
  readonly data: string;
  readonly mayBeEmpty?: boolean;
  /** The media types to ask for. */
  readonly types: readonly string[];
}

const REDIRECT = /^30[12378]/;
const ANY: Success = { reading: 'auto', data: 'unknown', types: [] };
const NONE: Success = { reading: 'none', data: 'undefined', types: [] };

/** The responses that the handler sends without throwing, merged with the `openapi` option. */
export function ownResponses(
  { documented }: Entry,
  { components }: TypeWriter,
): [string, Response][] {
  const responses = handlerResponses(documented, components);
  // The client gives this as a stream without events.
  if (documented.endpoint.emits) delete responses[204];
  for (const [code, given] of Object.entries(documented.hints.responses ?? {})) {
    if (!/^(?:[2-5]\d\d|2XX)$/.test(code) || (/^[345]/.test(code) && !given.content)) continue;
    const described = components.describeWithin(given, 'output') as Response;
    responses[code] = { ...responses[code], ...described };
  }
  return Object.entries(responses);
}

export function successesOf(entry: Entry, writer: TypeWriter): Successes {
  const responses = ownResponses(entry, writer).filter(([code]) => /^[23]/.test(code));
  // An endpoint with one schema may still choose another status for it.
  const isByStatus =
    entry.documented.endpoint.returnsByStatus !== undefined ||
    responses.length > 1 ||
    responses.some(([code]) => code.startsWith('3'));
  const successes = responses.map(([code, response]) => ({
    code: isByStatus ? code : '2XX',
    ...successOf(entry, code, response, writer),
  }));
  const types = successes.map(({ code, data: full, mayBeEmpty }) => {
    const data = mayBeEmpty ? unionOf([full, 'undefined']) : full;
    // A browser gives the status 0 for a redirect that it did not follow.
    const status = REDIRECT.test(code) ? `${code} | 0` : code;
    return code === '2XX' ? `Success<${data}>` : `Success<${data}, ${status}>`;
  });
  const isPlain = !isByStatus && successes[0]?.reading === 'auto';
  return {
    type: unionOf(types),
    isUnknown: successes.some(({ data }) => data === 'unknown'),
    plan: {
      redirects: successes.some(({ code }) => REDIRECT.test(code)) || undefined,
      parses: entry.documented.endpoint.emits && true,
      mayBeEmpty: successes.some((it) => it.mayBeEmpty) || undefined,
      accept: acceptOf([...new Set(successes.flatMap((it) => it.types))]),
      reads: isPlain ? undefined : Object.fromEntries(successes.map((it) => [it.code, it.reading])),
    },
  };
}

function successOf(
  { documented: { endpoint }, methods }: Entry,
  code: string,
  { content = {} }: Response,
  writer: TypeWriter,
): Success {
  const types = Object.keys(content);
  const isEmpty =
    ['204', '205'].includes(code) || endpoint.returnsByStatus?.get(Number(code)) === null;
  if (isEmpty || code.startsWith('3') || methods[0] === 'HEAD') return NONE;
  if (endpoint.emits) {
    const data = writer.typeOf(writer.components.describe(endpoint.emits, 'output'));
    return { reading: 'events', data: `EventStream<${data}>`, types };
  }
  const json = types.find((it) => isJson(bareType(it)));
  if (json === undefined) {
    const isUndescribed = types.length === 0 || types.includes('text/event-stream');
    return isUndescribed ? { ...ANY, types } : { reading: 'blob', data: 'Blob', types };
  }
  const { schema } = content[json] ?? {};
  const data = writer.typeOf(schema);
  // Without `returns`, a string is sent as text.
  const isJsonOnly =
    schema !== undefined && !(endpoint.response && !endpoint.returns && data === 'string');
  const returns = endpoint.returns ?? endpoint.returnsByStatus?.get(Number(code));
  const mayBeEmpty = returns ? passesUndefined(returns) : false;
  return { reading: isJsonOnly ? 'json' : 'auto', data, mayBeEmpty, types: [json] };
}

function acceptOf(types: readonly string[]): string | undefined {
  // The handler may send anything. JSON comes first, so that errors are JSON.
  if (types.length === 0) return 'application/json, */*;q=0.1';
  if (types.every((type) => type === 'application/json')) return undefined;
  // Problem details come first. Otherwise, a route that sends HTML would send its errors as HTML.
  return [...types.map((type) => `${type};q=0.9`), 'application/problem+json'].join(', ');
}
