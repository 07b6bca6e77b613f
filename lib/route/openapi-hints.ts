import { isPlainObject } from '../base/objects.js';
import { checkKeys, checkStrings, OrionError, wrongType } from '../base/orion-error.js';

/** Any one entry lets a client in. An entry names security schemes, each with its scopes. */
// `& {}` leaves a type without a name, so a user's declaration file spells it out.
export type Security = readonly Readonly<Record<string, readonly string[] | undefined>>[] & {};

export type ExternalDocs = {
  url: string;
  description?: string;
} & {};

/** An object as OpenAPI defines it, except that a `schema` in it may be a Standard Schema. */
type Written = Readonly<Record<string, unknown>>;

/** What a route, resource or scope tells OpenAPI about its operations. */
export interface OpenApiHints {
  tags?: readonly string[];
  /** `[{ bearer: [] }]`, or `[]` for none. */
  security?: Security;
  deprecated?: boolean;
  summary?: string;
  description?: string;
  /** Around several routes, it is a prefix. */
  operationId?: string;
  externalDocs?: ExternalDocs;
  /** Added to those that the route and its endpoint give. */
  parameters?: readonly (Written & { name: string; in: string })[];
  requestBody?: Written;
  /** By status: `{ 401: { description: 'Not signed in' } }`. */
  responses?: Readonly<Record<string, Written>>;
  [extension: `x-${string}`]: unknown;
}

/** `false` leaves the routes out of the document. */
export type OpenApiOption = OpenApiHints | false;

export interface MergedHints extends OpenApiHints {
  /** Routes that got a key from the same block have the same mark for it. */
  marks?: { operationId?: symbol; summary?: symbol };
}

const KEYS = [
  'tags',
  'security',
  'deprecated',
  'summary',
  'description',
  'operationId',
  'externalDocs',
  'parameters',
  'requestBody',
  'responses',
];
const PLACES = ['path', 'query', 'header', 'cookie'];
const STATUS = /^(?:[1-5](?:\d\d|XX)|default)$/;

/**
 * Merges inward: an inner key replaces the outer, but parameters and responses add up. Nothing
 * undoes `false`, or a concern with tags would publish the routes of a hidden scope.
 */
export function mergeHints(
  outer: MergedHints | false | undefined,
  own: OpenApiOption | undefined,
): MergedHints | false | undefined {
  if (own === undefined) return outer;
  if (own === false) return false;
  checkHints(own);
  if (outer === false) return false;
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  return {
    ...outer,
    ...Object.fromEntries(given),
    parameters: [...(outer?.parameters ?? []), ...(own.parameters ?? [])],
    responses: { ...outer?.responses, ...own.responses },
    marks: {
      operationId: own.operationId === undefined ? outer?.marks?.operationId : Symbol(),
      summary: own.summary === undefined ? outer?.marks?.summary : Symbol(),
    },
  };
}

function checkHints(hints: unknown): void {
  if (!isPlainObject(hints)) throw wrongType('openapi', 'an object or false', hints);
  const named = Object.entries(hints).filter(([key]) => !key.startsWith('x-'));
  checkKeys(Object.fromEntries(named), KEYS, 'openapi option');
  const { tags = [], deprecated = false, summary, description, operationId } = hints;
  const { parameters = [], requestBody = {}, responses = {} } = hints;
  checkStrings({ summary, description, operationId });
  if (operationId === '') throw new OrionError('operationId cannot be empty.');
  if (!isListOf(tags, isString)) throw wrongType('tags', 'a list of strings', tags);
  if (typeof deprecated !== 'boolean') throw wrongType('deprecated', 'true or false', deprecated);
  checkSecurity(hints.security);
  checkExternalDocs(hints.externalDocs);
  if (!isListOf(parameters, isParameter)) {
    throw wrongType('parameters', "a list such as [{ name: 'page', in: 'query' }]", parameters);
  }
  if (!isPlainObject(requestBody)) throw wrongType('requestBody', 'an object', requestBody);
  checkResponses(responses);
}

export function checkSecurity(security: unknown = []): void {
  const isEntry = (entry: unknown): boolean =>
    isPlainObject(entry) && Object.values(entry).every((scopes = []) => isListOf(scopes, isString));
  if (isListOf(security, isEntry)) return;
  throw wrongType('security', 'a list such as [{ bearer: [] }]', security);
}

export function checkExternalDocs(docs: unknown): void {
  if (docs === undefined || (isPlainObject(docs) && isString(docs.url))) return;
  throw wrongType('externalDocs', 'an object with a url', docs);
}

function checkResponses(responses: unknown): void {
  if (!isPlainObject(responses)) throw wrongType('responses', 'an object by status', responses);
  for (const [status, response] of Object.entries(responses)) {
    if (!STATUS.test(status)) {
      throw wrongType('A key of responses', "a status, a range such as '4XX', or default", status);
    }
    if (!isPlainObject(response)) {
      throw wrongType(`Response ${status}`, "an object such as { description: '…' }", response);
    }
    const named = Object.entries(response).filter(([key]) => !key.startsWith('x-'));
    const known = ['description', 'content', 'headers', 'links'];
    checkKeys(Object.fromEntries(named), known, 'key of a response');
  }
}

function isParameter(value: unknown): boolean {
  return isPlainObject(value) && isString(value.name) && PLACES.includes(value.in as string);
}

export function isListOf(value: unknown, fits: (item: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every((item) => fits(item));
}

function isString(value: unknown): boolean {
  return typeof value === 'string';
}
