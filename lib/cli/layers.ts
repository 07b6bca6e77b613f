import type { Layer, Router } from '@koa/router';
import { routeOf } from '../hosts/koa-router/copies.js';
import { recordOf, type RouteRecord } from '../route/record.js';

/** A row of the route table. The layers of a plain `@koa/router` have no source location. */
export interface LayerRecord extends Omit<RouteRecord, 'kind' | 'meta' | 'file' | 'line'> {
  readonly kind: RouteRecord['kind'] | 'use' | 'direct';
  readonly meta?: RouteRecord['meta'];
  readonly contract?: Readonly<Record<string, string>>;
  readonly file: string | null;
  readonly line: number | null;
}

/**
 * Finds the `@koa/router` in a router or its `routes()`. It may come from another copy of the
 * package.
 */
export function koaRouterOf(value: unknown): Router | undefined {
  const router = (typeof value === 'function' ? Reflect.get(value, 'router') : value) as
    Partial<Router> | undefined;
  return Array.isArray(router?.stack) && typeof router.allowedMethods === 'function'
    ? (router as Router)
    : undefined;
}

export function layerRecords({ stack, host }: Router): LayerRecord[] {
  const hosts = host ? [`host ${[host].flat().join(' or ')}`] : [];
  return stack
    .map(layerRecord)
    .map((record) => ({ ...record, constraints: [...hosts, ...record.constraints] }));
}

function layerRecord(layer: Layer): LayerRecord {
  const { methods, paramNames, stack, name, opts } = layer;
  const params = [...new Set(paramNames.map((key) => key.name))];
  const nested = routeOf(layer);
  if (nested) return { ...recordOf(nested.route), path: String(layer.path), params };

  const names = stack.map(nameOf);
  return {
    kind: methods.length > 0 ? 'http' : 'use',
    methods: methods.filter((method) => method !== 'HEAD' || !methods.includes('GET')),
    path: pathOf(layer),
    params: params.filter((param) => param !== opts.ignoreWildcardParameter),
    helper: name,
    target: names.at(-1) ?? '',
    constraints: [],
    middleware: names.slice(0, -1),
    file: null,
    line: null,
  };
}

/** Removes the suffix that `@koa/router` adds to a `use()` without a path. */
function pathOf({ path, methods }: Layer): string {
  if (typeof path !== 'string' || methods.length > 0) return String(path);
  return path.replace(/(\(\?:\\\/\|\$\)|\{\/\*rest\})$/, '') || '/';
}

function nameOf(step: Layer['stack'][number]): string {
  return 'param' in step ? `param(${step.param})` : step.name || '(anonymous)';
}
