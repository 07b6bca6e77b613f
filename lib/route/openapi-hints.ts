import { isPlainObject } from '../base/objects.js';
import { checkKeys, checkStrings, OrionError, wrongType } from '../base/orion-error.js';

/** A client must satisfy one of the entries. An entry maps security scheme names to scopes. */
// `& {}` makes TypeScript inline the type in a user's declarations, which cannot import it.
export type Security = readonly Readonly<Record<string, readonly string[] | undefined>>[] & {};

/** A link to more documentation. */
export type ExternalDocs = {
  /** The address of the page. */
  url: string;
  /** The text of the link. */
  description?: string;
} & {};

/** An object as OpenAPI defines it, except that a `schema` in it may be a Standard Schema. */
type Written = Readonly<Record<string, unknown>>;

/**
 * Extra OpenAPI details for a route, or for all routes of a resource or scope.
 *
 * @example app.get('users/:id', show, { openapi: { operationId: 'getUser', tags: ['Users'] } });
 */
export interface OpenApiHints {
  /** The groups that a documentation viewer lists the operation under, such as `['Users']`. */
  tags?: readonly string[];
  /** Such as `[{ bearer: [] }]`, or `[]` for no sign-in. It only describes, and checks nothing. */
  security?: Security;
  /**
   * Marks the operation as deprecated, in the document and in the client. The default is `false`.
   */
  deprecated?: boolean;
  /** A one-line title. The default is the endpoint's `summary`. */
  summary?: string;
  /** A longer explanation, which may use Markdown. */
  description?: string;
  /**
   * The operation's id, and its name in the client. On a block of several routes, it is a prefix.
   */
  operationId?: string;
  /** A link to more documentation. */
  externalDocs?: ExternalDocs;
  /** Extra parameters, which are merged with the parameters of the route and its endpoint. */
  parameters?: readonly (Written & {
    /** The parameter's name. */
    name: string;
    /** `path`, `query`, `header` or `cookie`. */
    in: string;
  })[];
  /** An OpenAPI request body. Its keys replace the keys that come from the endpoint. */
  requestBody?: Written;
  /** Extra responses by status, such as `{ 401: { description: 'Not signed in' } }`. */
  responses?: Readonly<Record<string, Written>>;
  [extension: `x-${string}`]: unknown;
}

/** `false` leaves the routes out of the document. */
export type OpenApiOption = OpenApiHints | false;

export interface MergedHints extends OpenApiHints {
  /** Identifies the block that set each key, so that a value shared by routes can be detected. */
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
 * An inner key replaces the outer key, but parameters and responses are combined. An outer `false`
 * always wins. Otherwise, a concern with tags would publish the routes of a hidden scope.
 */
export function mergeHints(
  outer: MergedHints | false | undefined,
  own: OpenApiOption,
): MergedHints | false {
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
