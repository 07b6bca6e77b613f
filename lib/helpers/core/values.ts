import { hasMethod } from '../../base/objects.js';

/** A helper was called wrongly. The message lacks the helper's name. `cause` is the wrong value. */
export class BadArgument extends TypeError {}

/** Completes the message of a `BadArgument`. Any other error is returned as it is. */
export function withName(name: string, error: unknown, show: (value: unknown) => string): unknown {
  if (!(error instanceof BadArgument)) return error;
  const got = 'cause' in error ? ` Got ${show(error.cause)}.` : '';
  return new TypeError(`${name}() ${error.message}${got}`);
}

/** The text of a param's value. It throws if no URL can hold the value. */
export function paramText(name: string, value: unknown): string {
  const text = textOf(name, value);
  if (!isRoutable(text)) throw unusableValue(name, text);
  return text;
}

/** Clients resolve dot segments, escaped or not, before they send a URL. */
export function isRoutable(text: string): boolean {
  return text !== '' && text !== '.' && text !== '..' && text.isWellFormed();
}

export function textOf(name: string, given: unknown): string {
  const value = hasMethod(given, 'toParam') ? given.toParam() : given;
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint' || Number.isFinite(value)) return String(value);
  throw new BadArgument(`needs a string, a number or an object with toParam() for ${name}.`, {
    cause: value,
  });
}

export function unusableValue(name: string, text: string): BadArgument {
  return new BadArgument(
    `cannot use ${JSON.stringify(text)} for ${name}: no URL would route back to it.`,
  );
}
