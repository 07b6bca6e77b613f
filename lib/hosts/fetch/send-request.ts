import { type ClientRequest, type IncomingMessage, request as httpRequest } from 'node:http';
import type { Duplex } from 'node:stream';

/** High enough for all the headers that an app sets. Node's default limit is 16 kB. */
const MAX_RESPONSE_HEADERS = 2 ** 24;

/**
 * Writes the request to the socket, and resolves when the response's headers have arrived.
 * `source` is what the body was made from, if that is known.
 */
export function sendRequest(
  socket: Duplex,
  request: Request,
  source: RequestInit['body'],
): Promise<IncomingMessage> {
  const url = new URL(request.url);
  const headers = { host: url.host, ...Object.fromEntries(request.headers) };
  const length = request.headers.get('content-length') ?? sizeOf(source);
  return new Promise((resolve, reject) => {
    const outgoing = httpRequest({
      createConnection: () => socket,
      method: request.method,
      path: url.pathname + url.search,
      headers: withFraming(headers, request.body !== null, length),
      maxHeaderSize: MAX_RESPONSE_HEADERS,
    });
    outgoing.on('response', resolve).on('error', reject);
    outgoing.on('close', () => reject(new Error('The app closed the connection.')));
    if (request.body === null) return void outgoing.end();
    sendBody(outgoing, request.body, length).catch((error: Error) => outgoing.destroy(error));
  });
}

/** Replaces the headers that describe a connection, which may be those of another server. */
function withFraming(
  given: Record<string, string>,
  hasBody: boolean,
  length: string | number | undefined,
): Record<string, string> {
  const headers: Record<string, string> = { ...given, connection: 'close' };
  delete headers['content-length'];
  delete headers['transfer-encoding'];
  if (!hasBody) return headers;
  if (length === undefined) return { ...headers, 'transfer-encoding': 'chunked' };
  return { ...headers, 'content-length': String(length) };
}

function sizeOf(source: RequestInit['body']): number | undefined {
  if (source instanceof Blob) return source.size;
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) return source.byteLength;
  const isText = typeof source === 'string' || source instanceof URLSearchParams;
  return isText ? Buffer.byteLength(String(source)) : undefined;
}

async function sendBody(
  outgoing: ClientRequest,
  body: ReadableStream<Uint8Array>,
  length: string | number | undefined,
): Promise<void> {
  const reader = body.getReader();
  // The response has already ended, so a failure to cancel can be ignored.
  outgoing.once('close', () => void reader.cancel().catch(() => {}));
  outgoing.flushHeaders();
  let sent = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    const chunk = next.value;
    sent += Buffer.byteLength(chunk);
    if (sent > Number(length ?? Infinity)) break;
    await new Promise((written) => outgoing.write(chunk, written));
  }
  if (length !== undefined && sent !== Number(length)) {
    throw new Error(`The request's body does not match its Content-Length of ${length}.`);
  }
  outgoing.end();
}
