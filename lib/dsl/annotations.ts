import type { RouteMeta } from '../../typings/koa.cjs';
import { lazy } from '../base/memoize.js';
import { isPlainObject } from '../base/objects.js';
import { wrongType } from '../base/orion-error.js';
import type { ErrorFormatOption } from '../route/error-format.js';
import type { OpenApiOption } from '../route/openapi-hints.js';
import { type Annotations, NO_META } from '../route/route.js';

const formats = lazy(() => require('./error-format.js') as typeof import('./error-format.js'));
const hints = lazy(
  () => require('../route/openapi-hints.js') as typeof import('../route/openapi-hints.js'),
);

/** Options for a route, a resource or a scope. Routes inherit them from the blocks around them. */
export interface AnnotationOptions {
  /**
   * Your own data about the route. Middleware reads it from `ctx.routeMeta`.
   *
   * @example meta: { role: 'admin' }
   */
  meta?: RouteMeta;
  /** Details for the OpenAPI document, such as tags. `false` leaves the routes out of it. */
  openapi?: OpenApiOption;
  /** How `renderErrors()` writes errors as JSON: `'json'`, `'problem'` or `{ schema, body }`. */
  errorFormat?: ErrorFormatOption;
  /** Tells `requireGuards` that these routes are meant to be open. Any guards still run. */
  public?: boolean;
}

export const ANNOTATION_OPTIONS = ['meta', 'openapi', 'errorFormat', 'public'] as const;

export const UNANNOTATED: Annotations = {
  meta: NO_META,
  openapi: undefined,
  errorFormat: undefined,
  isPublic: false,
};

export function annotate(outer: Annotations, options: AnnotationOptions): Annotations {
  if (ANNOTATION_OPTIONS.every((name) => options[name] === undefined)) return outer;
  const { meta, openapi, errorFormat, public: isPublic = outer.isPublic } = options;
  if (typeof isPublic !== 'boolean') throw wrongType('public', 'true or false', isPublic);
  if (meta !== undefined && !isPlainObject(meta)) throw wrongType('meta', 'an object', meta);
  return {
    meta: meta ? Object.freeze({ ...outer.meta, ...(frozenCopy(meta) as RouteMeta) }) : outer.meta,
    openapi: openapi === undefined ? outer.openapi : hints().mergeHints(outer.openapi, openapi),
    errorFormat:
      errorFormat === undefined
        ? outer.errorFormat
        : formats().parseErrorFormat(errorFormat, outer.errorFormat),
    isPublic,
  };
}

/** All requests share `meta`, so it is frozen. The copy keeps the app's own objects writable. */
function frozenCopy(value: unknown, within: readonly unknown[] = []): unknown {
  if (within.includes(value)) return value;
  const copy = (item: unknown): unknown => frozenCopy(item, [...within, value]);
  if (Array.isArray(value)) return Object.freeze(value.map(copy));
  if (!isPlainObject(value)) return value;
  const keys = Reflect.ownKeys(value);
  return Object.freeze(Object.fromEntries(keys.map((key) => [key, copy(Reflect.get(value, key))])));
}
