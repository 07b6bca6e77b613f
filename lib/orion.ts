import type { Context, DefaultContext, Next } from 'koa';
import { lazy } from './base/memoize.js';
import { OrionError } from './base/orion-error.js';
import { SourceLocation } from './base/source-location.js';
import { Dispatcher } from './dispatch/dispatcher.js';
import { errorFormatChooser } from './dispatch/error-scopes.js';
import { RouteRunner } from './dispatch/route-runner.js';
import { drawRoutes } from './dsl/builder.js';
import { requireGuards } from './dsl/contract-checks.js';
import type { Builder } from './dsl/types/builder.js';
import { bindToOrigin } from './helpers/bind-helpers.js';
import { NamedRoutes } from './helpers/named-routes.js';
import { parseOrigin } from './helpers/origin.js';
import { routerOf } from './hosts/koa-router/router-of.js';
import type { Routes } from './hosts/routes.js';
import { compile } from './matching/compile.js';
import { type OrionOptions, type Settings, settingsOf } from './options.js';
import { asyncConstraintWarnings } from './route/constraints/async.js';
import type { AppState } from './route/context.js';
import { INTERNALS, type Internals } from './tools/internals.js';

// These modules load on first use, so an app that does not need them starts faster.
const attachModule = lazy(
  () => require('./hosts/websocket/attach.js') as typeof import('./hosts/websocket/attach.js'),
);
const koaWebsocketModule = lazy(
  () =>
    require('./hosts/websocket/koa-websocket.js') as typeof import('./hosts/websocket/koa-websocket.js'),
);
const listenModule = lazy(() => require('./hosts/listen.js') as typeof import('./hosts/listen.js'));
const nestingModule = lazy(
  () => require('./hosts/koa-router/nesting.js') as typeof import('./hosts/koa-router/nesting.js'),
);
const recognizeModule = lazy(
  () => require('./tools/inspect/recognize.js') as typeof import('./tools/inspect/recognize.js'),
);
const recordModule = lazy(() => require('./route/record.js') as typeof import('./route/record.js'));

/**
 * Runs `draw` once and returns Koa middleware for the routes it declares.
 *
 * @example
 * app.use(orion((app) => {
 *   app.get('health', () => 'ok');
 *   app.resources('posts');
 * }, { controllers }));
 */
export function orion<State = AppState, Context = DefaultContext>(
  draw: (app: Builder<State, Context>) => unknown,
  options: OrionOptions<State, Context> = {},
): Routes {
  try {
    return assemble(draw, settingsOf(options as unknown as OrionOptions));
  } catch (error) {
    throw error instanceof OrionError ? error.locate('orion()', new SourceLocation(orion)) : error;
  }
}

function assemble(draw: unknown, settings: Settings): Routes {
  const { origin, override, onWarning } = settings;
  const routeSet = drawRoutes(draw, settings);
  if (settings.requireGuards) requireGuards(routeSet.routes);
  const { matcher, warnings: unreachable } = compile(routeSet.routes, settings);
  const warnings = [
    ...unreachable,
    ...routeSet.warnings,
    ...asyncConstraintWarnings(routeSet.routes),
  ];
  for (const warning of warnings) onWarning(warning);

  const namedRoutes = new NamedRoutes(matcher, routeSet.directs, settings.signer, settings);
  const orionRoutes = (ctx: Context, next: Next): Promise<unknown> =>
    dispatcher.dispatch(ctx, next);
  const { router, stackFor } = routerOf(
    () => nestingModule().nestableLayers(matcher, dispatcher),
    matcher.rules,
  );
  const runner = new RouteRunner(routeSet.routes.length, stackFor);
  const dispatcher: Dispatcher = new Dispatcher(router, matcher, runner, override, {
    namedRoutes,
    origin,
    onWarning,
    chooseErrorFormat: errorFormatChooser(routeSet.errorScopes, matcher),
  });
  const internals: Internals = { matcher, namedRoutes, override, warnings, onWarning };
  const table = lazy(() =>
    Object.freeze(matcher.compiledRoutes.map(({ route }) => recordModule().recordOf(route))),
  );

  const members: Pick<Routes, Exclude<keyof Routes, 'table'>> = {
    router: router as unknown as Routes['router'],
    helpers: bindToOrigin(namedRoutes, origin),
    helpersFor: (given) => bindToOrigin(namedRoutes, parseOrigin(given)),
    recognize: (method, url, headers) =>
      recognizeModule().recognize(
        internals,
        recognizeModule().mockRequest(internals, method, url, headers),
      ),
    attach: (server, attachOptions) => attachModule().attach(server, internals, attachOptions),
    ws: (ctx, next) => koaWebsocketModule().serveSocket(routes, ctx as Context, next),
    listen: (listenOptions) => listenModule().listen(routes, listenOptions),
  };
  const routes = Object.defineProperties(Object.assign(orionRoutes, members), {
    table: { get: table, enumerable: true },
    [INTERNALS]: { value: internals },
  }) as Routes;
  return routes;
}
