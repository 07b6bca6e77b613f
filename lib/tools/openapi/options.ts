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
  /** The name of the API. The default is `API`. */
  title: string;
  /** The version of your API. The default is `1.0.0`. */
  version: string;
  /** A one-line description of the API. */
  summary?: string;
  /** A longer description, which may use Markdown. */
  description?: string;
  /** The URL of the terms of service. */
  termsOfService?: string;
  /** Who to contact about the API. */
  contact?: {
    /** The name of a person or team. */
    name?: string;
    /** The URL of a contact page. */
    url?: string;
    /** An email address. */
    email?: string;
  };
  /** The license of the API, such as `{ name: 'MIT' }`. */
  license?: {
    /** The name of the license. */
    name: string;
    /** An SPDX expression. OpenAPI allows either this key or `url`. */
    identifier?: string;
    /** The URL of the license text. */
    url?: string;
  };
} & {};

export type Server = {
  /** The base URL. It may be relative, and may contain `{variables}`. */
  url: string;
  /** What the server is for, such as `Staging`. */
  description?: string;
  /** The variables in `url`, such as `{ region: { default: 'eu' } }`. */
  variables?: Readonly<Record<string, object>>;
} & {};

export type Tag = {
  /** The tag, as routes list it in `tags`. */
  name: string;
  /** What the operations with this tag are for. */
  description?: string;
  /** A link to more documentation. */
  externalDocs?: ExternalDocs;
} & {};

/**
 * The options of `openapi()`.
 *
 * @example openapi(routes, { title: 'Shop', version: '2.0.0', servers: ['/api'] });
 */
export interface OpenApiOptions extends Partial<Info> {
  /** The base URLs of the API, as strings or as objects: `['https://api.example.com']`. */
  servers?: readonly (string | Server)[];
  /** The ways to sign in, by the names that `security` uses. Guards add their own schemes. */
  securitySchemes?: Readonly<Record<string, SecurityScheme>>;
  /** The default for routes without their own `security`. `[]` means that they need no sign-in. */
  security?: Security;
  /** Descriptions of the routes' tags, in the order to show them. */
  tags?: readonly Tag[];
  /** A link to more documentation. */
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
  const unknown = security?.flatMap(Object.keys).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const hint = didYouMean(unknown, known) || ' Describe it in the option securitySchemes.';
  throw new OrionError(`${subject} names an unknown security scheme '${unknown}'.${hint}`);
}

function has(value: unknown, key: string): boolean {
  return isPlainObject(value) && typeof value[key] === 'string';
}
