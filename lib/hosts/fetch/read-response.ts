import type { IncomingMessage } from 'node:http';

/** These headers describe the in-memory connection, and would be wrong on another connection. */
const CONNECTION_HEADERS = ['connection', 'keep-alive', 'transfer-encoding'];

const STATUSES_WITHOUT_BODY = [204, 205, 304];

/** Node's response as a `Response`, whose body is read only as fast as the caller asks. */
export function readResponse(incoming: IncomingMessage, request: Request): Response {
  const { statusCode: status = 0, statusMessage: statusText, rawHeaders } = incoming;
  const headers = new Headers();
  for (let at = 0; at < rawHeaders.length; at += 2) {
    headers.append(rawHeaders[at]!, rawHeaders[at + 1]!);
  }
  for (const name of CONNECTION_HEADERS) headers.delete(name);

  const hasBody = request.method !== 'HEAD' && !STATUSES_WITHOUT_BODY.includes(status);
  if (!hasBody) incoming.resume();
  const body = hasBody ? bodyOf(incoming, request.signal) : null;
  const response = new Response(body, { status, statusText, headers });
  return Object.defineProperty(response, 'url', { value: request.url.replace(/#.*/, '') });
}

function bodyOf(incoming: IncomingMessage, signal: AbortSignal): ReadableStream<Uint8Array> {
  const chunks = incoming[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const { done, value } = await chunks.next().catch((cause: unknown) => {
          signal.throwIfAborted();
          throw new TypeError('The response ended before its body was complete.', { cause });
        });
        signal.throwIfAborted();
        if (done) controller.close();
        else controller.enqueue(new Uint8Array(value));
      },
      cancel: () => void incoming.destroy(),
    },
    { highWaterMark: 0 },
  );
}
