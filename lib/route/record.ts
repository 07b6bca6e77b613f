import ms from 'ms';
import type { RouteMeta } from '../../typings/koa.cjs';
import { describeConstraints } from './constraints/constraints.js';
import { allMiddlewareOf, hostParamsOf, NO_META, type Route, type RouteKind } from './route.js';

/** One row of `routes.table`. */
export interface RouteRecord {
  /** What the route serves: `'http'`, `'websocket'`, `'redirect'`, `'mount'` or `'static'`. */
  readonly kind: RouteKind;
  /** The HTTP methods, in upper case. A GET route also serves HEAD, which is not listed. */
  readonly methods: readonly string[];
  /** The full pattern, including the paths of its scopes: `/admin/posts/:id`. */
  readonly path: string;
  /** The names of the params: first those of the host, then those of the path. */
  readonly params: readonly string[];
  /** The helper's name, such as `'post'` for `postPath` and `postUrl`. */
  readonly helper: string | undefined;
  /** The handler's name: `'posts#show'`, or the name of a function. */
  readonly target: string;
  /** The constraints as text for display, such as `format .json`. */
  readonly constraints: readonly string[];
  /** The names of the middleware, in the order in which they run. */
  readonly middleware: readonly string[];
  /** The route's `meta`, merged with the `meta` of its enclosing blocks. */
  readonly meta: RouteMeta;
  /** The file in which the route was declared. */
  readonly file: string;
  /** The line on which the route was declared. */
  readonly line: number;
}

const records = new WeakMap<Route, RouteRecord>();

export function recordOf(route: Route): RouteRecord {
  let record = records.get(route);
  if (record === undefined) {
    const { kind, methods, path, pattern, helper, target, constraints } = route;
    const { file, line } = route.source.frame;
    const fields = {
      kind,
      methods: Object.freeze([...methods]),
      path,
      params: Object.freeze([...hostParamsOf(constraints), ...pattern.params]),
      helper,
      target: target.label,
      constraints: Object.freeze([...describeConstraints(constraints), ...describeOptions(route)]),
      middleware: Object.freeze(allMiddlewareOf(route).map(({ name }) => name)),
      meta: route.meta,
      file,
      line,
    };
    // An empty `meta` is not enumerable, so the record compares and prints as it did in earlier
    // releases.
    record = Object.freeze(
      Object.defineProperty(fields, 'meta', { enumerable: route.meta !== NO_META }),
    );
    records.set(route, record);
  }
  return record;
}

function describeOptions({ signed, keep, defaults }: Route): string[] {
  const lifetime = signed?.expiresIn === undefined ? '' : ` for ${ms(signed.expiresIn)}`;
  return [
    ...(signed ? [`signed${lifetime}`] : []),
    ...(keep.length > 0 ? [`keep ${keep.join(', ')}`] : []),
    ...Object.entries(defaults ?? {}).map(([name, value]) => `default ${name} ${value}`),
  ];
}
