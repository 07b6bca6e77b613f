import 'koa';

/** A value that a URL helper accepts for a param. */
export type ParamValue =
  | string
  | number
  | bigint
  | {
      /** Returns the value that stands for this object in a URL, such as its ID or slug. */
      toParam(): string | number | bigint;
    };

/** The type of a URL helper until `orion types` has generated its exact signature. */
export type Helper = (...values: readonly (ParamValue | object | null | undefined)[]) => string;

/**
 * The URL helpers, such as `postPath` and `postUrl`. Run `orion types` to have their names and
 * arguments checked.
 */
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
    /**
     * The URL helpers for this request. They are available once the request has reached the router.
     *
     * @example ctx.redirect(ctx.routes.postPath(7));
     */
    routes: Helpers;
    /** The `meta` of the matched route. It is set before the route's middleware runs. */
    routeMeta?: RouteMeta;
  }

  interface Request {
    /** The request's ID. It is set by the `requestId()` middleware. */
    id: string;
    /** The method that the client sent. It is set only if method override replaced the method. */
    originalMethod?: string;
  }
}
