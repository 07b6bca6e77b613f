import type { Context } from 'koa';
import { descriptorOf } from '../../base/objects.js';
import { hasStatus, isTakenOver } from '../response/response-state.js';
import { andThen, type Eventual } from './and-then.js';

/**
 * Runs a `before` hook or a guard, and returns whether the request continues. The hook stops the
 * request by throwing or by responding. The result is a promise only when necessary.
 */
export function runBefore(ctx: Context, hook: () => unknown): Eventual<boolean> {
  const { body } = ctx.response;
  if (body !== undefined || hasStatus(ctx)) return runWatched(ctx, hook);
  return andThen(hook(), () =>
    shouldContinue(ctx, ctx.response.body !== undefined, hasStatus(ctx)),
  );
}

/** Earlier middleware has set a status or body. The hook may set the same again, so watch the writes. */
async function runWatched(ctx: Context, hook: () => unknown): Promise<boolean> {
  const { body } = ctx.response;
  const statusWrite = hasStatus(ctx) ? watch(ctx.res, 'statusCode') : undefined;
  const bodyWrite = body === undefined ? undefined : watch(ctx.response, 'body');
  try {
    await hook();
  } finally {
    statusWrite?.stop();
    bodyWrite?.stop();
  }
  return shouldContinue(
    ctx,
    bodyWrite?.seen ?? ctx.body !== body,
    statusWrite?.seen ?? hasStatus(ctx),
  );
}

function shouldContinue(ctx: Context, setBody: boolean, setStatus: boolean): boolean {
  return !(isTakenOver(ctx) || setBody || (setStatus && ctx.status >= 300));
}

interface Watch {
  seen: boolean;
  stop(): void;
}

/**
 * Records whether a property is written. It works for a plain value and for an inherited setter.
 */
function watch(owner: object, key: string): Watch {
  const wasOwn = Object.hasOwn(owner, key);
  const original = descriptorOf(owner, key);
  const result: Watch = {
    seen: false,
    stop() {
      if (wasOwn) Object.defineProperty(owner, key, original);
      else Reflect.deleteProperty(owner, key);
    },
  };
  Object.defineProperty(owner, key, {
    configurable: true,
    get: (): unknown => (original.get ? original.get.call(owner) : original.value),
    set(value: unknown) {
      result.seen = true;
      if (original.set) original.set.call(owner, value);
      else original.value = value;
    },
  });
  return result;
}
