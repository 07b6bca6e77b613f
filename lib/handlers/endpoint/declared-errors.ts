import { HttpError, type HttpErrorClass } from '../../http/http-error.js';

/** Names with their statuses, or websocket close codes: `{ ItemNotFound: 404 }`. */
export type ErrorCodes = Readonly<Record<string, number>>;

export type DeclaredErrors<Codes> = { readonly [Name in keyof Codes]: HttpErrorClass };

export function declareErrors<Codes extends ErrorCodes>(
  codes: Codes | undefined,
): DeclaredErrors<Codes> {
  const classes = Object.entries(codes ?? {}).map(([name, code]) => [
    name,
    Object.defineProperty(HttpError.of(code), 'name', { value: name }),
  ]);
  return Object.freeze(Object.fromEntries(classes)) as DeclaredErrors<Codes>;
}
