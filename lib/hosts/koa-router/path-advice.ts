import { warning } from '../../base/orion-error.js';
import { suggestPath } from '../../route/suggest-path.js';

const ROOT_MIDDLEWARE =
  "router.use('/', middleware) runs only for the path '/'. Up to @koa/router 14 it ran for every route. " +
  "To cover every route, write router.use(middleware). To cover only '/', pass the middleware to that route.";

const advised = new WeakSet<Error>();
const warned = new Set<string>();

/** Takes the arguments of `use()`, and warns once for each path. A router may be nested at `/`. */
export function warnAboutTrailingSlash([path, ...middleware]: readonly unknown[]): void {
  if (typeof path !== 'string' || !path.endsWith('/') || warned.has(path)) return;
  if (!middleware.some((it) => typeof it === 'function' && !('router' in it))) return;
  warned.add(path);
  const belowPath =
    `router.use('${path}', middleware) does not run for the routes below '${path}'. ` +
    `To cover them, write router.use('${path.slice(0, -1)}', middleware).`;
  process.emitWarning(warning(path === '/' ? ROOT_MIDDLEWARE : belowPath));
}

/**
 * Runs `declare`. If it throws for an invalid path, adds a suggested fix to the error's message.
 */
export function withPathAdvice<Result>(declare: () => Result): Result {
  try {
    return declare();
  } catch (error) {
    if (isPathError(error) && !advised.has(error)) {
      const { message, stack } = error;
      error.message = `${message}. ${adviceOn(error.originalPath)}`;
      error.stack = stack?.replace(message, () => error.message);
      advised.add(error);
    }
    throw error;
  }
}

/**
 * Does not use `instanceof PathError`, because `@koa/router` may have its own copy of
 * `path-to-regexp`.
 */
function isPathError(error: unknown): error is TypeError & { originalPath: string } {
  return (
    error instanceof TypeError &&
    typeof Reflect.get(error, 'originalPath') === 'string' &&
    /^(Unexpected|Missing parameter name)/.test(error.message)
  );
}

function adviceOn(path: string): string {
  // `(.*)` also matched nothing at all, which a glob does only in braces.
  const globbed = path
    .replace(/(?::(\w+))?\(\.\*\)/g, (_, name: string = 'rest') => `{*${name}}`)
    .replace(/(?<=^|\/)\*$/, '{*rest}');
  const [, name, pattern] =
    /:(\w+)\((?![/.]:|\/\w|\/\*)((?:[^()]|\([^()]*\))*)\)/.exec(globbed) ?? [];
  if (name === undefined) return suggestPath(globbed);
  return `Write ':${name}' and test ctx.params.${name} against /^(?:${pattern})$/, or make the whole path a RegExp.`;
}
