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

/** `@koa/router` declares its class once for each module format, and the two do not mix. */
type Router<State = DefaultState, Context = DefaultContext> =
  KoaOrion.EsModuleTypes<State, Context> extends { router: infer Imported }
    ? Imported
    : CommonJsRouter<State, Context>;

/** Without index signatures. */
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
  params: Params;
  /** The part of the path that the innermost scope matched; empty outside any. */
  basePath: string;
  /** What `format`, `accept` or `type` settled on, as a short name such as `'json'`. */
  format: string | undefined;
  /** The route's `meta`, merged with that of the blocks around it. */
  routeMeta: RouteMeta;
  request: { params: Params; body?: unknown };
  router: Router<State, Context>;
  routerPath: string;
  routerName?: string;
  _matchedRoute: string;
  _matchedRouteName?: string;
}

/** Koa's context once a route has matched. */
export type RouteContext<
  Params = AnyParams,
  State = AppState,
  Context = DefaultContext,
> = ParameterizedContext<State, Context> & Augmented & Matched<Params, State, Context>;

/** A route's function. What it returns becomes the body. */
export type Handler<Params = AnyParams, State = AppState, Context = DefaultContext> = (
  ctx: RouteContext<Params, State, Context>,
  next: Next,
) => unknown;
