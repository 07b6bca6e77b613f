import { didYouMean } from '../base/orion-error.js';
import { describeRoute, type Route } from '../route/route.js';
import { clientModule } from '../tools/client/module.mjs';
import { type Entry, selectRoutes } from '../tools/client/select.mjs';
import { patternOf } from '../tools/glob.js';
import { internalsOf } from '../tools/internals.js';
import type { App } from './load.js';
import { checkModulePath, writeModule } from './module-files.js';
import { type Flags, type Outcome, UsageError } from './usage.js';

export function writeClient({ internals }: App, { out, only, check }: Flags): Outcome {
  checkModulePath(out, 'web/api.mjs');
  const { compiledRoutes } = internals.matcher;
  const { entries, unnamed } = selectRoutes(compiledRoutes);
  const wanted = new Set(only?.flatMap((glob) => matching(entries, glob)) ?? entries);
  const chosen = entries.filter((entry) => wanted.has(entry));
  const { code, types, unknown } = clientModule(chosen, compiledRoutes);
  const mounts = compiledRoutes
    .map(({ route }) => route)
    .filter(({ target, openapi }) => openapi !== false && internalsOf(target.subject));
  const notes = [
    ...listed(
      'These routes have no schema for what they send, so their data is unknown:',
      unknown.map((it) => `${nameOf(it)}  ${describeRoute(it.documented.route)}`),
    ),
    ...leftOut('routes would have the same name. Give them an operationId', unnamed),
    ...leftOut('are mounted routers. Write a client for each', mounts),
  ];
  return writeModule('client', { out, check }, { code, types, notes });
}

/** A glob that matches `posts` also selects `posts.update`. */
function matching(entries: readonly Entry[], glob: string): Entry[] {
  const pattern = patternOf(glob);
  const found = entries.filter(({ name }) =>
    name.some((_, at) => pattern.test(name.slice(0, at + 1).join('.'))),
  );
  if (found.length > 0) return found;
  const names = entries.flatMap((it) => [nameOf(it), ...it.name.slice(0, 1)]);
  throw new UsageError(`--only '${glob}' matches no function.${didYouMean(glob, names)}`);
}

function nameOf({ name }: Entry): string {
  return name.join('.');
}

function leftOut(reason: string, routes: readonly Route[]): string[] {
  return listed(`Left out, because these ${reason}:`, routes.map(describeRoute));
}

function listed(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : [];
}
