import type { ExternalDocs, Security } from '../../route/openapi-hints.js';
import { describeRoute } from '../../route/route.js';
import type { SecurityScheme } from '../../route/security-schemes.js';
import { internalsOf } from '../internals.js';
import type { RoutesMiddleware } from '../routes-middleware.js';
import { type Channel, channelsOf } from './channels.js';
import { Components } from './components.js';
import { documentedRoutes, isSocket } from './documented-routes.js';
import {
  checkOptions,
  checkSchemeNames,
  type Info,
  type OpenApiOptions,
  type Server,
  type Tag,
} from './options.js';
import { type Paths, pathsOf } from './paths.js';
import { schemesOf } from './security.js';

/** The result of `openapi()`. It is plain JSON, and you may change it. */
export interface OpenApiDocument {
  /** The version of the OpenAPI specification. */
  openapi: '3.1.0';
  /** The API's title, version and other details. */
  info: Info;
  /** The base URLs of the API. */
  servers?: Server[];
  /** The default for operations without their own `security`. */
  security?: Security;
  /** The descriptions of the tags. */
  tags?: readonly Tag[];
  /** A link to more documentation. */
  externalDocs?: ExternalDocs;
  /** The operations, by path and then by method in lower case. */
  paths: Paths;
  /** The websocket channels that declare `receives` or `sends`, by path. */
  'x-channels'?: Record<string, Channel>;
  /** The definitions that operations refer to. */
  components: {
    /** The schemas that have an id or are recursive, and Orion's error schemas. */
    schemas: Record<string, object>;
    /** The schemes of the guards and of the `securitySchemes` option. */
    securitySchemes?: Record<string, SecurityScheme>;
  };
}

/**
 * Generates an OpenAPI 3.1 document from the routes, their guards and their endpoints' schemas.
 *
 * @example app.get('openapi.json', () => openapi(routes, { title: 'Todo' }));
 */
export function openapi(routes: RoutesMiddleware, options: OpenApiOptions = {}): OpenApiDocument {
  checkOptions(options);
  const internals = internalsOf(routes);
  if (internals === undefined) throw new TypeError('openapi takes what orion() returns.');
  const shown = documentedRoutes(internals.matcher.compiledRoutes).filter(
    (it) => !isSocket(it) || (it.endpoint.receives ?? it.endpoint.sends),
  );
  const securitySchemes = schemesOf(shown, options.securitySchemes);
  checkSchemeNames('The document', options.security, securitySchemes);
  for (const { route, hints } of shown) {
    checkSchemeNames(describeRoute(route), hints.security, securitySchemes);
  }
  const { title = 'API', version = '1.0.0', summary, description, termsOfService } = options;
  const { contact, license, servers, security, tags, externalDocs } = options;
  const components = new Components();
  const paths = pathsOf(
    shown.filter((it) => !isSocket(it)),
    security ?? [],
    components,
  );
  const document: OpenApiDocument = {
    openapi: '3.1.0',
    info: { title, version, summary, description, termsOfService, contact, license },
    servers: servers?.map((server) => (typeof server === 'string' ? { url: server } : server)),
    security,
    tags,
    externalDocs,
    paths,
    'x-channels': channelsOf(shown.filter(isSocket), components),
    components: { schemas: Object.fromEntries(components.schemas), securitySchemes },
  };
  // The caller may change this copy. Copying also removes the keys that are `undefined`.
  return JSON.parse(JSON.stringify(document)) as OpenApiDocument;
}
