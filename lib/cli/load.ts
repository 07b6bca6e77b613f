import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { createJiti } from 'jiti';
import type { Routes } from '../hosts/routes.js';
import { type Internals, internalsOf } from '../tools/internals.js';
import { UsageError } from './usage.js';

export interface App {
  readonly file: string;
  readonly routes: Routes;
  readonly internals: Internals;
}

export async function loadApp(given: string): Promise<App> {
  const file = resolve(given);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(`There is no file ${given}.`);
  }
  const exported = await importFile(file).catch((error: unknown) => {
    const [first] = (error instanceof Error ? error.message : String(error)).split('\n');
    throw new UsageError(`${given} failed to load: ${first}`);
  });
  const inner = exported.default as Exports | undefined;
  // A CommonJS module's exports arrive as the default.
  for (const routes of [exported.routes, inner, inner?.routes, inner?.default, exported]) {
    const internals = internalsOf(routes);
    if (internals) return { file, routes: routes as Routes, internals };
  }
  throw new UsageError(
    `${given} exports no router. Export what orion() returns, as default or as 'routes'.`,
  );
}

interface Exports {
  readonly routes?: unknown;
  readonly default?: unknown;
}

async function importFile(file: string): Promise<Exports> {
  // The app must share this copy of the package: a second one would not know our classes.
  const jiti = createJiti(file, {
    interopDefault: true,
    tsconfigPaths: true,
    nativeModules: ['koa-orion'],
  });
  return (await jiti.import<Exports | undefined>(file)) ?? {};
}
