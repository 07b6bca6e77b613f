import { OrionError } from '../../base/orion-error.js';
import { camelCase, pascalCase } from '../../base/strings.js';
import { describeRoute, type Route } from '../../route/route.js';
import type { DocumentedRoute } from './documented-routes.js';

/** The preferred id for an operation. Another operation may prefer the same id. */
export interface WantedId {
  readonly id: string;
  /** The route, if the app chose the id for it. */
  readonly chosenFor?: Route;
}

export function wantedId(documented: DocumentedRoute, method: string, path: string): WantedId {
  const { route, methods, hints, idPrefix } = documented;
  if (hints.operationId !== undefined) {
    const suffix = methods.length > 1 ? pascalCase(method) : '';
    return { id: hints.operationId + suffix, chosenFor: route };
  }
  const made = camelCase(method, route.helper ?? path);
  return { id: idPrefix === undefined ? made : idPrefix + pascalCase(made) };
}

/** Makes the ids unique. An id that the app chose is kept, and a generated id gets a number. */
export function uniqueIds(wanted: readonly WantedId[]): string[] {
  const owners = new Map<string, WantedId>();
  for (const it of wanted) {
    if (!it.chosenFor) continue;
    const owner = owners.get(it.id) ?? it;
    owners.set(it.id, owner);
    if (owner.chosenFor && owner.chosenFor !== it.chosenFor) {
      const [first, second] = [owner.chosenFor, it.chosenFor].map(describeRoute);
      throw new OrionError(`The operationId '${it.id}' stands for both ${first} and ${second}.`);
    }
  }
  return wanted.map((it) => {
    let { id } = it;
    for (let count = 2; (owners.get(id) ?? it) !== it; count++) id = `${it.id}${count}`;
    owners.set(id, it);
    return id;
  });
}
