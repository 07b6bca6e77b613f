import type { Context } from 'koa';

// The only module that knows Koa's private state. It is the same in Koa 2 and 3.

/** Whether a status has been set through Koa, which then keeps it when a body is set. */
export function hasExplicitStatus({ response }: Pick<Context, 'response'>): boolean {
  return '_explicitStatus' in response;
}

/** Makes Koa keep the status that is on `ctx.res`. Setting `ctx.status` would reset its message. */
export function keepStatus({ response }: Pick<Context, 'response'>): void {
  Object.assign(response, { _explicitStatus: true });
}
