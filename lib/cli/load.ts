import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Router } from '@koa/router';
import { createJiti } from 'jiti';
import type { Routes } from '../hosts/routes.js';
import { type Internals, internalsOf } from '../tools/internals.js';
import { koaRouterOf } from './layers.js';
import { UsageError } from './usage.js';

export interface App {
  readonly file: string;
  readonly routes: Routes;
  readonly internals: Internals;
  /**
   * Set if the file exports a plain `@koa/router`. Reading Orion's parts then throws a
   * `UsageError`.
   */
  readonly koaRouter?: Router;
}

export async function loadApp(given: string): Promise<App> {
  const file = resolve(given);
  const exported = (await importFile(given)) as Exports;
  const inner = exported.default as Exports | undefined;
  // A CommonJS module's exports arrive as the default.
  const values = [exported.routes, inner, inner?.routes, inner?.default, exported];
  for (const routes of values) {
    const internals = internalsOf(routes);
    if (internals) return { file, routes: routes as Routes, internals };
  }
  const koaRouter = [...values, exported.router, inner?.router].map(koaRouterOf).find(Boolean);
  if (koaRouter) return plainApp(given, koaRouter);
  throw new UsageError(
    `${given} exports no router. Export what orion() returns, as default or as 'routes'.`,
  );
}

function plainApp(given: string, koaRouter: Router): App {
  const refuse = (): never => {
    throw new UsageError(
      `${given} exports a plain @koa/router, which only 'orion routes' reads. ` +
        'This command needs what orion() returns.',
    );
  };
  const routes = new Proxy(refuse, { get: (_, key) => (key === 'table' ? [] : refuse()) });
  return {
    file: resolve(given),
    koaRouter,
    routes: routes as unknown as Routes,
    get internals() {
      return refuse();
    },
  };
}

interface Exports {
  readonly routes?: unknown;
  readonly router?: unknown;
  readonly default?: unknown;
}

/** The exports of one of the app's files, whichever kind of module it is. */
export async function importFile(given: string, options?: { default: true }): Promise<unknown> {
  const file = resolve(given);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(`There is no file ${given}.`);
  }
  // The app must use this copy of the package, or `instanceof` checks would fail.
  const jiti = createJiti(file, {
    interopDefault: true,
    tsconfigPaths: true,
    nativeModules: ['koa-orion'],
  });
  try {
    return (await jiti.import(file, options)) ?? {};
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    // Orion's own errors may list several routes. In other errors, the later lines are a trace.
    const isOwn = error instanceof Error && error.name === 'OrionError';
    throw new UsageError(`${given} failed to load: ${isOwn ? message : message.split('\n')[0]}`);
  }
}
