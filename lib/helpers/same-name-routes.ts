import type { CompiledRoute } from '../matching/compiled-route.js';
import { takesFormat } from '../matching/extension.js';

/**
 * Of the routes that share a helper name, returns the route with the fewest requirements for a URL.
 */
export function mainRoute(compiledRoutes: readonly CompiledRoute[]): CompiledRoute {
  const demands = ({ route }: CompiledRoute): number =>
    Math.sign(route.constraints.hosts.length) +
    Math.sign(route.constraints.formats.length) +
    (route.kind === 'websocket' ? 1 : 0);
  return compiledRoutes.reduce((best, compiled) =>
    demands(compiled) < demands(best) ? compiled : best,
  );
}

/** The extensions that a route names explicitly and accepts. */
export function formatsOf({ route: { constraints } }: CompiledRoute): string[] {
  const { formats, offers = [] } = constraints;
  const spelled = [
    ...formats.flatMap(({ names }) => names),
    ...offers.flatMap(({ format }) => format ?? []),
  ];
  return [...new Set(spelled)].filter((name) => takesFormat(constraints, name));
}

export function servesFormat({ route, takesExtension }: CompiledRoute, format: string): boolean {
  return takesExtension && takesFormat(route.constraints, format);
}

/** The extension that a route requires: a fixed `format`, or a `formatChoice` for the caller. */
export function requiredFormat(compiled: CompiledRoute): {
  format?: string;
  formatChoice?: string;
} {
  const { constraints, path } = compiled.route;
  const innermost = constraints.formats.at(-1);
  if (innermost === undefined || !compiled.takesExtension) return {};
  const names = formatsOf(compiled);
  if (names.some((name) => path.endsWith(`.${name}`))) return {};
  const [only, ...others] = names;
  const isListed = constraints.formats.some(({ patterns }) => patterns.length === 0);
  return only !== undefined && others.length === 0 && isListed
    ? { format: only }
    : { formatChoice: innermost.description };
}

/**
 * The route whose pattern builds the paths of `other`. It is `main` if their param names differ.
 */
export function writerFor(other: CompiledRoute, main: CompiledRoute): CompiledRoute {
  const { params } = main.route.pattern;
  return other.route.pattern.params.every((name) => params.includes(name)) ? other : main;
}
