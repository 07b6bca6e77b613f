import type { ExternalDocs, Security } from '../../route/openapi-hints.js';
import { describeRoute } from '../../route/route.js';
import type { SecurityScheme } from '../../route/security-schemes.js';
import { internalsOf } from '../internals.js';
import type { RoutesMiddleware } from '../routes-middleware.js';
import { Components } from './components.js';
import { documentedRoutes } from './documented-routes.js';
import {
  checkOptions,
  checkSchemeNames,
  type Info,
  type OpenApiOptions,
  type Server,
  type Tag,
} from './options.js';
import { type Paths, pathsOf } from './paths.js';

export interface OpenApiDocument {
  openapi: '3.1.0';
  info: Info;
  servers?: Server[];
  security?: Security;
  tags?: readonly Tag[];
  externalDocs?: ExternalDocs;
  paths: Paths;
  components: {
    schemas: Record<string, object>;
    securitySchemes?: Record<string, SecurityScheme>;
  };
}

/**
 * An OpenAPI 3.1 document from the routes, their constraints, and their endpoints' schemas.
 *
 * @example app.get('openapi.json', () => openapi(routes, { title: 'Todo' }));
 */
export function openapi(routes: RoutesMiddleware, options: OpenApiOptions = {}): OpenApiDocument {
  checkOptions(options);
  const internals = internalsOf(routes);
  if (internals === undefined) throw new TypeError('openapi takes what orion() returns.');
  const routesShown = documentedRoutes(internals.matcher.compiledRoutes);
  for (const { route, hints } of routesShown) {
    checkSchemeNames(describeRoute(route), hints.security, options);
  }
  const { title = 'API', version = '1.0.0', summary, description, termsOfService } = options;
  const { contact, license, servers, security, securitySchemes, tags, externalDocs } = options;
  const components = new Components();
  const paths = pathsOf(routesShown, security ?? [], components);
  const document: OpenApiDocument = {
    openapi: '3.1.0',
    info: { title, version, summary, description, termsOfService, contact, license },
    servers: servers?.map((server) => (typeof server === 'string' ? { url: server } : server)),
    security,
    tags,
    externalDocs,
    paths,
    components: { schemas: Object.fromEntries(components.schemas), securitySchemes },
  };
  // A copy that is the caller's to change, without the keys that have no value.
  return JSON.parse(JSON.stringify(document)) as OpenApiDocument;
}
