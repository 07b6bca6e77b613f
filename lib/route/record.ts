import ms from 'ms';
import type { RouteMeta } from '../../typings/koa.cjs';
import { describeConstraints } from './constraints/constraints.js';
import { allMiddlewareOf, hostParamsOf, NO_META, type Route, type RouteKind } from './route.js';

/** One row of `routes.table`. */
export interface RouteRecord {
  readonly kind: RouteKind;
  /** In upper case. GET also serves HEAD, which is not listed. */
  readonly methods: readonly string[];
  /** The full pattern, with every scope's part. */
  readonly path: string;
  readonly params: readonly string[];
  /** `'post'` for `postPath` and `postUrl`. */
  readonly helper: string | undefined;
  /** `'posts#show'`, or a function's name. */
  readonly target: string;
  /** Descriptions for people to read. */
  readonly constraints: readonly string[];
  /** Names, outermost first. */
  readonly middleware: readonly string[];
  /** Its own and that of the blocks around it. */
  readonly meta: RouteMeta;
  /** Where the route was declared. */
  readonly file: string;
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
    // A route without meta has the record that it always had, to whoever compares or prints it.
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
