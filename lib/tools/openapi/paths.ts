import type { Security } from '../../route/openapi-hints.js';
import type { Components } from './components.js';
import type { DocumentedRoute } from './documented-routes.js';
import { mergeOperations } from './merge.js';
import { uniqueIds, type WantedId, wantedId } from './operation-ids.js';
import { operationOf } from './operation.js';
import type { Template } from './templates.js';
import type { Operation } from './types.js';

export type Paths = Record<string, Record<string, Operation>> & {};

interface Found {
  readonly path: string;
  readonly method: string;
  readonly operation: Operation;
  readonly id: WantedId;
}

/** `security` is the document's default. */
export function pathsOf(
  documentedRoutes: readonly DocumentedRoute[],
  security: Security,
  components: Components,
): Paths {
  const firstOfShape = new Map<string, Template>();
  const found = new Map<string, Found>();
  for (const documented of documentedRoutes) {
    for (const own of documented.templates) {
      // Paths that differ only in their params' names are one path to OpenAPI.
      const shape = own.path.replace(/\{[^}]*\}/g, '{}');
      const { path, params } = firstOfShape.get(shape) ?? own;
      firstOfShape.set(shape, { path, params });
      const names = new Map(own.params.map((name, at) => [name, params[at] ?? name]));
      const operation = operationOf(documented, names, components);
      for (const method of documented.methods) {
        const key = `${method} ${path}`;
        const [first, id] = [found.get(key), wantedId(documented, method, own.path)];
        found.set(key, {
          path,
          method,
          operation: first ? mergeOperations(first.operation, operation, security) : operation,
          id: first && (first.id.chosenFor || !id.chosenFor) ? first.id : id,
        });
      }
    }
  }

  const ids = uniqueIds([...found.values()].map(({ id }) => id));
  const paths: Paths = {};
  for (const [at, { path, method, operation }] of [...found.values()].entries()) {
    (paths[path] ??= {})[method] = { operationId: ids[at], ...operation };
  }
  return paths;
}
