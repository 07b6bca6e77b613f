import { isPlainObject } from '../../base/objects.js';
import { checkKeys, didYouMean, OrionError, wrongType } from '../../base/orion-error.js';
import {
  checkExternalDocs,
  checkSecurity,
  type ExternalDocs,
  isListOf,
  type Security,
} from '../../route/openapi-hints.js';
import { checkSchemes, type SecurityScheme } from '../../route/security-schemes.js';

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

export interface OpenApiOptions extends Partial<Info> {
  /** Base URLs, bare or described. */
  servers?: readonly (string | Server)[];
  /** The ways to sign in, by the names that `security` uses. Those of guards are added. */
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
  checkSchemes(securitySchemes, 'securitySchemes');
  checkSecurity(options.security);
}

export function checkSchemeNames(
  subject: string,
  security: Security | undefined,
  securitySchemes: OpenApiOptions['securitySchemes'] = {},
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
