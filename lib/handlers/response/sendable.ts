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

/** `maker` names it to one who puts it where Koa would write it as `{}`. */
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
