import type { Context } from 'koa';
import type { Part } from './input.js';

export type Params = Partial<Record<Part, unknown>>;

const CONTEXT = Symbol('context');

// All requests share this accessor. V8 would keep a closure, and its request, in long-lived memory.
const LAZY_QUERY: PropertyDescriptor & ThisType<{ [CONTEXT]: Context }> = {
  configurable: true,
  enumerable: true,
  get(): unknown {
    return this[CONTEXT].query;
  },
  set(value: unknown) {
    Object.defineProperty(this, 'query', { value, writable: true });
  },
};

/** The params before validation replaces the parts that have a schema. */
export function uncheckedParams(ctx: Context, hasQuerySchema: boolean): Params {
  // A guard on the Koa app runs before any route has set `ctx.params`.
  const params: Params = { path: (ctx.params as unknown) ?? {} };
  if (hasQuerySchema) params.query = undefined;
  else addKoaQuery(params, ctx);
  params.json = undefined;
  params.form = undefined;
  return params;
}

/** Parsing a query string is slow, so it waits until the app reads the result. */
function addKoaQuery(params: Params, ctx: Context): void {
  if (ctx.url.includes('?')) {
    Object.defineProperty(params, CONTEXT, { value: ctx });
    Object.defineProperty(params, 'query', LAZY_QUERY);
  } else {
    params.query = ctx.query;
  }
}
