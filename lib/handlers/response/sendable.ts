import type { Context } from 'koa';
import { hasMethod } from '../../base/objects.js';

/** A registered symbol, so that a value made by another copy of the library is sent too. */
export const SEND = Symbol.for('koa-orion.send');

/** A returned value that knows how to make itself the response. */
export interface Sendable {
  [SEND](ctx: Context): void | Promise<void>;
}

export function isSendable(value: object): value is Sendable {
  return typeof (value as Partial<Sendable>)[SEND] === 'function';
}

/**
 * Throws if the body is a value that must be returned instead. Koa would throw the same error
 * later, after all middleware has run.
 */
export function throwIfSendable(body: unknown): void {
  if (hasMethod(body, 'toJSON') && isSendable(body)) body.toJSON();
}

/**
 * Creates a `Sendable`. `maker` is the function name shown in the error if the value is assigned to
 * the body instead of returned.
 */
export function sendable(
  maker: string,
  send: Sendable[typeof SEND],
): Sendable & { toJSON(): never } {
  const toJSON = (): never => {
    throw new TypeError(
      `Return ${maker} from the handler. It cannot be ctx.body, or a part of it.`,
    );
  };
  return { [SEND]: send, toJSON };
}
