import { inspect } from 'node:util';
import type { Context, Next } from 'koa';
import { type HelperContext, helperContextOf } from '../helpers/bind-helpers.js';
import type { NamedRoutes } from '../helpers/named-routes.js';
import { type Origin, originOf } from '../helpers/origin.js';
import { collapseLeadingSlashes, pathOf } from '../http/path-encoding.js';
import type { Match } from '../matching/match-route.js';
import type { RouteRequest } from '../matching/route-request.js';
import type { Params } from '../route/fill.js';
import { mountPrefix } from '../route/mount-prefix.js';
import type { Route } from '../route/route.js';
import { withRouterPath } from '../route/router-path.js';
import type { CurrentRouter } from '../route/warn.js';
import type { Runner } from './route-runner.js';
import { upgradeOf } from './upgrade.js';

export interface RouterSettings {
  readonly namedRoutes: NamedRoutes;
  readonly origin: Origin | undefined;
  readonly onWarning: (warning: Error) => void;
  /** Absent where no `errorFormat` is declared. */
  readonly chooseErrorFormat: ((request: RouteRequest) => void) | undefined;
}

/**
 * The match of an outer `@koa/router` that these routes are nested in. That router runs the routes.
 */
export interface OuterRouter extends Runner {
  readonly prefix: string;
  /** What follows the prefix. */
  readonly path: string;
}

/** The state of one request in one router. It is the target of the `ctx.routes` proxy. */
export class RouterState implements HelperContext, CurrentRouter {
  private readonly settings: RouterSettings;
  private readonly ctx: Context;
  readonly url: string;
  readonly mountPath: unknown;
  readonly earlier: object | undefined;
  private readonly earlierRouterPath: unknown;
  private readonly restOfApp: Next;
  readonly outer: OuterRouter | undefined;
  match: Match | undefined = undefined;

  constructor(settings: RouterSettings, ctx: Context, next: Next, outer: OuterRouter | undefined) {
    this.settings = settings;
    this.ctx = ctx;
    this.url = ctx.req.url ?? '';
    this.mountPath = ctx.mountPath;
    this.earlier = ctx.routes;
    this.earlierRouterPath = ctx.routerPath;
    this.restOfApp = next;
    this.outer = outer;
    upgradeOf(ctx.req)?.visits?.push(this);
  }

  /** Calls the middleware that comes after the router. */
  get next(): Next {
    return () =>
      this.match === undefined
        ? this.restOfApp()
        : withRouterPath(this.ctx, this.earlierRouterPath, this.restOfApp);
  }

  /** The path that this router matched. */
  get path(): string {
    return this.outer?.path ?? pathOf(this.url);
  }

  get nestedAt(): string {
    return this.outer?.prefix ?? '';
  }

  get namedRoutes(): NamedRoutes {
    return this.settings.namedRoutes;
  }

  get prefix(): string {
    return collapseLeadingSlashes(
      mountPrefix(this.ctx.originalUrl, this.url, this.mountPath) + this.nestedAt,
    );
  }

  get origin(): Origin {
    return this.settings.origin ?? originOf(this.ctx);
  }

  get subdomainOffset(): number {
    return this.ctx.app.subdomainOffset;
  }

  get params(): Record<string, unknown> | undefined {
    return this.ctx.params as Record<string, unknown> | undefined;
  }

  get route(): Route | undefined {
    return this.match?.compiled.route;
  }

  get captured(): Params | undefined {
    return this.match?.captured;
  }

  warn(warning: Error): void {
    this.settings.onWarning(warning);
  }

  [inspect.custom](): string[] {
    return Object.keys(this);
  }
}

/** The routers that a request has been through, the latest first. */
export function routerStatesOf(helpers: unknown): RouterState[] {
  const context = helperContextOf(helpers);
  return context instanceof RouterState ? [context, ...routerStatesOf(context.earlier)] : [];
}
