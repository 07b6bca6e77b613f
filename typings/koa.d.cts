import 'koa';

/** What a URL helper takes for a param. */
export type ParamValue = string | number | bigint | { toParam(): string | number | bigint };

/** A URL helper before `orion types` has made it exact. */
export type Helper = (...values: readonly (ParamValue | object | null | undefined)[]) => string;

/** The URL helpers: exact once `orion types` has written them, and loose until then. */
export type Helpers = keyof KoaOrion.Helpers extends never
  ? { readonly [name: string]: Helper }
  : KoaOrion.Helpers;

/** A route's `meta`: any keys, until the app has augmented `KoaOrion.RouteMeta`. */
export type RouteMeta = keyof KoaOrion.RouteMeta extends never
  ? { readonly [key: string]: unknown }
  : Readonly<Partial<KoaOrion.RouteMeta>>;

declare global {
  namespace KoaOrion {
    /** Filled in by the file that `orion types` writes. */
    interface Helpers {}

    /**
     * The type of `meta` and `ctx.routeMeta`, for the app to augment.
     *
     * @example declare global { namespace KoaOrion { interface RouteMeta { role?: 'admin' } } }
     */
    interface RouteMeta {}

    /**
     * Options for the types, for the app to augment. With `strictState: true`, `ctx.state` has only
     * what guards, middleware and Koa's `DefaultState` declare.
     *
     * @example declare global { namespace KoaOrion { interface Options { strictState: true } } }
     */
    interface Options {}

    /** Filled in by the package's ES module entry. */
    // eslint-disable-next-line @typescript-eslint/no-unused-vars
    interface EsModuleTypes<State, Context> {}
  }
}

declare module 'koa' {
  interface ExtendableContext {
    /** URL helpers for this request, from the moment it reaches the router. */
    routes: Helpers;
    /** The `meta` of the route that matched, from before its middleware runs. */
    routeMeta?: RouteMeta;
  }

  interface Request {
    /** Set by `requestId()`. */
    id: string;
    /** The method that the client sent, where method override replaced it. */
    originalMethod?: string;
  }
}
