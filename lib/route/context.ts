import type { Router as CommonJsRouter } from '@koa/router';
import type {
  Context as KoaContext,
  DefaultContext,
  DefaultState,
  Next,
  ParameterizedContext,
} from 'koa';
import type { RouteMeta } from '../../typings/koa.cjs';
import type { AnyParams } from './params.js';

/** `@koa/router` has separate types for CommonJS and ES modules, and they are not compatible. */
type Router<State = DefaultState, Context = DefaultContext> =
  KoaOrion.EsModuleTypes<State, Context> extends { router: infer Imported }
    ? Imported
    : CommonJsRouter<State, Context>;

/** `T` without its index signatures. */
export type Known<T> = {
  [
    Key in keyof T as string extends Key
      ? never
      : number extends Key
        ? never
        : symbol extends Key
          ? never
          : Key
  ]: T[Key];
} & {};

/** `ctx.state` before any middleware: any key, unless the app has chosen `strictState`. */
export type AppState = KoaOrion.Options extends { strictState: true }
  ? Known<DefaultState>
  : DefaultState;

/** What other packages have added to `Koa.Context`, so that middleware written for that type fits. */
type Augmented = Omit<
  Known<KoaContext>,
  keyof ParameterizedContext<object, object> | keyof Matched<never, never, never>
>;

interface Matched<Params, State, Context> {
  /** The params from the path and the host, with the route's `defaults`. */
  params: Params;
  /**
   * The part of the path that the innermost scope matched. Outside a scope, it is the router's
   * prefix, if any.
   */
  basePath: string;
  /**
   * The format that the `format`, `accept` or `type` option chose, as a short name such as
   * `'json'`.
   */
  format: string | undefined;
  /** The route's `meta`, merged with the `meta` of the blocks around it. */
  routeMeta: RouteMeta;
  /** Koa's request. */
  request: {
    /** The same values as `ctx.params`. */
    params: Params;
    /** The parsed body, if a body parser has run. */
    body?: unknown;
  };
  /** The router, for code that was written for `@koa/router`. */
  router: Router<State, Context>;
  /** The path pattern of the matched route, as in `@koa/router`. */
  routerPath: string;
  /** The helper name of the matched route, as in `@koa/router`. */
  routerName?: string;
  /** The path pattern of the matched route. Logging and tracing packages read it. */
  _matchedRoute: string;
  /** The helper name of the matched route. Logging and tracing packages read it. */
  _matchedRouteName?: string;
}

/**
 * The `ctx` of a handler: Koa's context, with the params and other details of the matched route.
 *
 * @example
 * const load = (ctx: RouteContext<{ id: string }>) => findPost(ctx.params.id);
 */
export type RouteContext<
  Params = AnyParams,
  State = AppState,
  Context = DefaultContext,
> = ParameterizedContext<State, Context> & Augmented & Matched<Params, State, Context>;

/**
 * A function that handles a route. Its return value becomes the response body.
 *
 * @example
 * const show: Handler<{ id: string }> = (ctx) => findPost(ctx.params.id);
 */
export type Handler<Params = AnyParams, State = AppState, Context = DefaultContext> = (
  ctx: RouteContext<Params, State, Context>,
  next: Next,
) => unknown;
