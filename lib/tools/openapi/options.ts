import { isPlainObject } from '../../base/objects.js';
import {
  checkKeys,
  didYouMean,
  OrionError,
  unknownName,
  wrongType,
} from '../../base/orion-error.js';
import {
  checkExternalDocs,
  checkSecurity,
  type ExternalDocs,
  isListOf,
  type Security,
} from '../../route/openapi-hints.js';

export type Info = {
  title: string;
  version: string;
  summary?: string;
  description?: string;
  termsOfService?: string;
  contact?: { name?: string; url?: string; email?: string };
  license?: { name: string; identifier?: string; url?: string };
} & {};

export type Server = {
  url: string;
  description?: string;
  variables?: Readonly<Record<string, object>>;
} & {};

export type Tag = {
  name: string;
  description?: string;
  externalDocs?: ExternalDocs;
} & {};

/** As OpenAPI defines it: `{ type: 'http', scheme: 'bearer' }`. */
export type SecurityScheme = {
  type: string;
  [key: string]: unknown;
} & {};

export interface OpenApiOptions extends Partial<Info> {
  /** Base URLs, bare or described. */
  servers?: readonly (string | Server)[];
  /** The ways to sign in, by the names that `security` uses. */
  securitySchemes?: Readonly<Record<string, SecurityScheme>>;
  /** For the routes that have none of their own. `[]` says that they are open to all. */
  security?: Security;
  /** Descriptions of the routes' tags, in the order to show them. */
  tags?: readonly Tag[];
  externalDocs?: ExternalDocs;
}

const KEYS = [
  'title',
  'version',
  'summary',
  'description',
  'termsOfService',
  'contact',
  'license',
  'servers',
  'securitySchemes',
  'security',
  'tags',
  'externalDocs',
];

/** What each type of scheme cannot do without. */
const SCHEME_KEYS = new Map([
  ['apiKey', ['name', 'in']],
  ['http', ['scheme']],
  ['mutualTLS', []],
  ['oauth2', ['flows']],
  ['openIdConnect', ['openIdConnectUrl']],
]);

export function checkOptions(options: OpenApiOptions): void {
  checkKeys(options, KEYS);
  const { contact = {}, license, servers = [], tags = [], securitySchemes = {} } = options;
  if (!isPlainObject(contact)) throw wrongType('contact', 'an object', contact);
  if (license !== undefined && !has(license, 'name')) {
    throw wrongType('license', "an object such as { name: 'MIT' }", license);
  }
  if (!isListOf(servers, (it) => typeof it === 'string' || has(it, 'url'))) {
    throw wrongType('servers', 'a list of URLs, or of objects with a url', servers);
  }
  if (!isListOf(tags, (it) => has(it, 'name'))) {
    throw wrongType('tags', "a list such as [{ name: 'Items' }]", tags);
  }
  checkExternalDocs(options.externalDocs);
  if (!isPlainObject(securitySchemes)) {
    throw wrongType('securitySchemes', 'an object by name', securitySchemes);
  }
  for (const [name, scheme] of Object.entries(securitySchemes)) checkScheme(name, scheme);
  checkSecurity(options.security);
  checkSchemeNames('The document', options.security, options);
}

function checkScheme(name: string, scheme: SecurityScheme): void {
  if (!/^[\w.-]+$/.test(name)) {
    throw wrongType("A security scheme's name", "of ASCII letters, digits, '.', '-' and '_'", name);
  }
  if (!has(scheme, 'type')) {
    throw wrongType(`The security scheme '${name}'`, 'an object with a type', scheme);
  }
  const needed = SCHEME_KEYS.get(scheme.type);
  if (!needed) throw unknownName('type of security scheme', scheme.type, [...SCHEME_KEYS.keys()]);
  const missing = needed.find((key) => scheme[key] === undefined);
  if (missing) throw new OrionError(`The security scheme '${name}' needs the key '${missing}'.`);
}

export function checkSchemeNames(
  subject: string,
  security: Security | undefined,
  { securitySchemes = {} }: OpenApiOptions,
): void {
  const known = Object.keys(securitySchemes);
  const stray = security?.flatMap(Object.keys).find((name) => !known.includes(name));
  if (stray === undefined) return;
  const hint = didYouMean(stray, known) || ' Describe it in the option securitySchemes.';
  throw new OrionError(`${subject} names an unknown security scheme '${stray}'.${hint}`);
}

function has(value: unknown, key: string): boolean {
  return isPlainObject(value) && typeof value[key] === 'string';
}
