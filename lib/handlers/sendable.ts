import type { Context } from 'koa';

/** A registered symbol, so that a value made by another copy of the library is sent too. */
export const SEND = Symbol.for('koa-orion.send');

/** A returned value that knows how to make itself the response. */
export interface Sendable {
  [SEND](ctx: Context): void | Promise<void>;
}

export function isSendable(value: object): value is Sendable {
  return typeof (value as Partial<Sendable>)[SEND] === 'function';
}
