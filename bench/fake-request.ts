import { IncomingMessage } from 'node:http';
import { Socket } from 'node:net';

const socket = new Socket();

/** A new flat string, such as the HTTP parser makes. No cache has seen it. */
const fresh = (text: string): string => Buffer.from(text, 'latin1').toString('latin1');

/** A request with no body and no connection. */
export function fakeRequest(
  method: string,
  url: string,
  headers: Readonly<Record<string, string>> = {},
): IncomingMessage {
  const req = new IncomingMessage(socket);
  req.httpVersionMajor = 1;
  req.httpVersionMinor = 1;
  req.method = method;
  req.url = fresh(url);
  req.headers = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name, fresh(value)]),
  );
  return req;
}
