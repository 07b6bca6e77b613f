import { checkKeys } from '../../base/orion-error.js';
import { camelCase } from '../../base/strings.js';
import type { Route } from '../../route/route.js';
import { internalsOf } from '../internals.js';
import type { RoutesMiddleware } from '../routes-middleware.js';
import { Components } from './components.js';
import { mergeOperation, type Operation, operationOf } from './operation.js';
import { type Template, templatesOf } from './templates.js';

export interface OpenApiOptions {
  title?: string;
  version?: string;
  description?: string;
  /** Base URLs. */
  servers?: readonly string[];
}

export interface OpenApiDocument {
  openapi: '3.1.0';
  info: { title: string; version: string; description?: string };
  servers?: { url: string }[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, object> };
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

/**
 * An OpenAPI 3.1 document from the routes, their constraints, and their endpoints' schemas.
 *
 * @example app.get('openapi.json', () => openapi(routes, { title: 'Todo' }));
 */
export function openapi(routes: RoutesMiddleware, options: OpenApiOptions = {}): OpenApiDocument {
  checkKeys(options, ['title', 'version', 'description', 'servers']);
  const internals = internalsOf(routes);
  if (internals === undefined) throw new TypeError('openapi takes what orion() returns.');
  const { title = 'API', version = '1.0.0', description, servers } = options;
  const components = new Components();
  const paths: OpenApiDocument['paths'] = {};
  const firstOfShape = new Map<string, Template>();
  const ids = new Set<string>();

  for (const compiled of internals.matcher.compiledRoutes) {
    const { route } = compiled;
    const methods = methodsOf(route);
    for (const own of methods.length > 0 ? templatesOf(compiled) : []) {
      // Paths that differ only in their params' names are one path to OpenAPI.
      const shape = own.path.replace(/\{[^}]*\}/g, '{}');
      const shared = firstOfShape.get(shape) ?? own;
      firstOfShape.set(shape, shared);
      const names = new Map(own.params.map((name, at) => [name, shared.params[at] ?? name]));
      const item = (paths[shared.path] ??= {});
      for (const method of methods) {
        const operation = operationOf(route, names, components);
        if (item[method]) mergeOperation(item[method], operation);
        else {
          item[method] = {
            operationId: unique(camelCase(method, route.helper ?? own.path), ids),
            ...operation,
          };
        }
      }
    }
  }
  return {
    openapi: '3.1.0',
    info: { title, version, ...(description !== undefined && { description }) },
    ...(servers && { servers: servers.map((url) => ({ url })) }),
    paths,
    components: { schemas: components.schemas },
  };
}

function methodsOf({ kind, methods }: Route): string[] {
  if (kind === 'redirect') return ['get'];
  return kind === 'http' ? METHODS.filter((method) => methods.includes(method.toUpperCase())) : [];
}

function unique(wanted: string, taken: Set<string>): string {
  let id = wanted;
  for (let count = 2; taken.has(id); count++) id = `${wanted}${count}`;
  taken.add(id);
  return id;
}
