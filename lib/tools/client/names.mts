import { OrionError } from '../../base/orion-error.js';
import { camelCase } from '../../base/strings.js';
import { decodeParam } from '../../http/path-encoding.js';
import { describeRoute, type Route } from '../../route/route.js';
import type { DocumentedRoute } from '../openapi/documented-routes.js';

/** The keys that lead to a function: `['posts', 'update']`. */
export type Name = readonly string[];

/**
 * The first five names have a meaning in JavaScript: `await` calls `then`. The client uses the
 * rest.
 */
const RESERVED = ['then', 'toJSON', 'toString', 'valueOf', '__proto__', 'orThrow', 'asResponse'];

const ACTIONS = new Map([
  ['POST', 'create'],
  ['PUT', 'update'],
  ['PATCH', 'update'],
  ['DELETE', 'delete'],
]);

/**
 * Names each route from its own declaration. Routes with the same name all get a longer name, so
 * that a name never moves to another route. A route is left out if even its longest name is not
 * unique.
 */
export function nameRoutes(
  methods: ReadonlyMap<DocumentedRoute, string>,
): Map<DocumentedRoute, Name> {
  const owners = new Map<string, DocumentedRoute>();
  const names = new Map<DocumentedRoute, Name>();
  const give = (documented: DocumentedRoute, name: Name): void => {
    owners.set(name.join('.'), documented);
    names.set(documented, name);
  };
  for (const documented of methods.keys()) {
    const { operationId } = documented.hints;
    if (operationId === undefined) continue;
    const name = usable(operationId.split('.'));
    const owner = owners.get(name.join('.'));
    if (owner) {
      const [first, second] = [owner.route, documented.route].map(describeRoute);
      throw new OrionError(
        `The operationId '${operationId}' stands for both ${first} and ${second}.`,
      );
    }
    give(documented, name);
  }
  for (const nameOf of [shortName, longName, longestName]) {
    const wanted = [...methods]
      .filter(([documented]) => !names.has(documented))
      .map(([it, method]) => [it, usable(prefixed(it, nameOf(it.route, method)))] as const);
    const counts = new Map<string, number>();
    for (const [, name] of wanted) {
      counts.set(name.join('.'), (counts.get(name.join('.')) ?? 0) + 1);
    }
    for (const [documented, name] of wanted) {
      if (counts.get(name.join('.')) === 1 && !owners.has(name.join('.'))) give(documented, name);
    }
  }
  return names;
}

function usable(name: Name): Name {
  return name.map((key) => (RESERVED.includes(key) ? `${key}_` : key));
}

function prefixed({ idPrefix }: DocumentedRoute, name: Name): Name {
  return idPrefix === undefined || name[0] === idPrefix ? name : [...idPrefix.split('.'), ...name];
}

/** `posts.update`. */
function shortName(route: Route, method: string): Name {
  const { words, endsInParam } = wordsOf(route);
  if (method === 'WS') return [...words, 'connect'];
  const action = actionOf(route) ?? ACTIONS.get(method);
  if (action) return action === words.at(-1) && !endsInParam ? words : [...words, action];
  if (method !== 'GET') return [...words, method.toLowerCase()];
  if (endsInParam) return [...words, 'show'];
  return words.length > 0 ? words : ['root'];
}

/** `posts.putByPostId`. It is never the short name, which another route may have had. */
function longName(route: Route, method: string, details: readonly string[] = []): Name {
  const params = route.pattern.params.flatMap((name, at) => [at === 0 ? 'by' : 'and', name]);
  const verb = method === 'WS' ? 'connect' : method.toLowerCase();
  const name = camelCase(verb, ...params, ...details);
  const isShort = name === shortName(route, method).at(-1);
  return [...wordsOf(route).words, isShort ? `${name}WithoutParams` : name];
}

/** `posts.getAsCsv`, `posts.getOnAdmin`. */
function longestName(route: Route, method: string): Name {
  const { hosts, formats, offers, contentTypes } = route.constraints;
  const details = {
    on: hosts.at(-1)?.templates[0]?.labels.join(' '),
    as: formats.at(-1)?.names[0] ?? offers?.[0]?.format ?? offers?.[0]?.type,
    from: contentTypes.at(-1)?.types[0]?.replace(/.*\//, ''),
  };
  const words = Object.entries(details).flatMap(([word, text]) => (text ? [word, text] : []));
  return longName(route, method, words);
}

/** The action of a route that goes to a controller. */
function actionOf({ target }: Route): string | undefined {
  const action = /#(.+)/.exec(target.label)?.[1];
  if (action === 'match') return undefined;
  return action === 'destroy' ? 'delete' : action && camelCase(action);
}

/** One word for each literal segment. A param in an optional part does not end the path. */
function wordsOf({ pattern: { tokens } }: Route): { words: string[]; endsInParam: boolean } {
  const required = tokens.filter(({ type }) => type !== 'group');
  const segments = required
    .map((token) => (token.type === 'text' ? (decodeParam(token.value) ?? token.value) : '\0'))
    .join('')
    .split('/')
    .filter(Boolean);
  return {
    words: segments.map((segment) => camelCase(segment)).filter(Boolean),
    endsInParam: segments.at(-1)?.includes('\0') ?? false,
  };
}
