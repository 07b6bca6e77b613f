import type { Context } from 'koa';
import { descriptorOf } from '../../base/objects.js';
import { hasStatus, isTakenOver } from '../response/response-state.js';

/** Runs a `before` hook. It stops the request by throwing, or by answering it. */
export async function runBefore(ctx: Context, hook: () => unknown): Promise<boolean> {
  const { body } = ctx.response;
  // Where earlier middleware has answered, the hook may answer the same, and only the write shows it.
  const statusWrite = hasStatus(ctx) ? watch(ctx.res, 'statusCode') : undefined;
  const bodyWrite = body === undefined ? undefined : watch(ctx.response, 'body');
  try {
    await hook();
  } finally {
    statusWrite?.stop();
    bodyWrite?.stop();
  }
  const setBody = bodyWrite?.seen ?? ctx.body !== body;
  const setStatus = statusWrite?.seen ?? hasStatus(ctx);
  return !(isTakenOver(ctx) || setBody || (setStatus && ctx.status >= 300));
}

interface Watch {
  seen: boolean;
  stop(): void;
}

/** Notes whether a property is written, be it a plain value or a setter on the prototype. */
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
