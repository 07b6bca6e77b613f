import { didYouMean, OrionError } from '../base/orion-error.js';
import { camelCase, pascalCase } from '../base/strings.js';
import { inflector } from './inflection.js';

/** A class that takes `ctx`, or an object of handlers. */
export interface FoundController {
  /** A name such as `admin/users`. It labels the routes and is the folder for templates. */
  readonly name: string;
  readonly subject: object;
}

/**
 * Finds a controller by its name or an alternative name. A class or object is used as it is. A name
 * with a leading slash is looked up outside the namespace.
 */
export function findController(
  controllers: object | undefined,
  folder: readonly string[],
  given: unknown,
  ...alternatives: readonly string[]
): FoundController {
  if (typeof given !== 'string') return givenController(given, folder, alternatives[0]);
  const paths = [given, ...alternatives].map((name) =>
    [...(name.startsWith('/') ? [] : folder), ...name.split('/')].filter(Boolean),
  );
  for (const path of paths) {
    const subject = controllers && lookUp(controllers, path);
    if (subject) {
      return { name: path.map((word) => inflector().underscore(word)).join('/'), subject };
    }
  }
  const [path = []] = paths;
  const hint = controllers
    ? didYouMean(path.join('/'), namesIn(controllers)) ||
      ` Add ${pascalCase(...path)}Controller to the controllers option.`
    : ' Pass the controllers to orion(draw, { controllers }).';
  throw new OrionError(`Unknown controller '${path.join('/')}'.${hint}`);
}

function givenController(
  given: unknown,
  folder: readonly string[],
  fallbackName = '',
): FoundController {
  if (!isObject(given)) {
    throw new OrionError('A controller is a name, a class or an object of handlers.');
  }
  const own = typeof given === 'function' ? nameOf(given.name) : fallbackName;
  const prefix = folder.map((word) => `${inflector().underscore(word)}_`).join('');
  const name = own.startsWith(prefix) ? own.slice(prefix.length) : own;
  return { name: [...folder, name].filter(Boolean).join('/'), subject: given };
}

function lookUp(container: object, path: readonly string[]): object | undefined {
  const [first = '', ...rest] = path;
  if (rest.length > 0) {
    const folder = pick(container, [first, camelCase(first), pascalCase(first)]);
    const found = folder && lookUp(folder, rest);
    if (found) return found;
  }
  const [pascal, camel] = [pascalCase(...path), camelCase(...path)];
  return pick(container, [
    `${pascal}Controller`,
    `${camel}Controller`,
    pascal,
    camel,
    path.join('/'),
    inflector().underscore(camel),
  ]);
}

function pick(container: object, keys: readonly string[]): object | undefined {
  return keys
    .filter((key) => Object.hasOwn(container, key))
    .map((key): unknown => Reflect.get(container, key))
    .find(isObject);
}

function namesIn(container: object, depth = 2): string[] {
  return Object.entries(container).flatMap(([key, value]: [string, unknown]) => {
    const inner = typeof value === 'object' && value && depth > 0 ? namesIn(value, depth - 1) : [];
    return [nameOf(key), ...inner.map((name) => `${nameOf(key)}/${name}`)];
  });
}

function nameOf(className: string): string {
  return inflector().underscore(className.replace(/Controller$/, ''));
}

function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

/** Makes a cached lookup by folder, because a nested `module` option changes the folder. */
export function controllerFinder(
  controllers: object | undefined,
  given: unknown,
  ...alternatives: string[]
): (folder: readonly string[]) => FoundController {
  const found = new Map<readonly string[], FoundController>();
  return (folder) => {
    const controller =
      found.get(folder) ?? findController(controllers, folder, given, ...alternatives);
    found.set(folder, controller);
    return controller;
  };
}
