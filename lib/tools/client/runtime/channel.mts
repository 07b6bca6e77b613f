import { closable } from './closable.mjs';
import { ApiError, messageFor } from './errors.mjs';
import { headersOf } from './request.mjs';
import type { Call } from './types.mjs';
import { pageUrl, urlOf } from './url.mjs';

/** An `open`, `message`, `error` or `close` event. */
interface SocketEvent {
  type?: string;
  data?: unknown;
  code?: number;
  reason?: string;
}

/** Opens a websocket. Its events wait in a queue until they are read. */
export async function openChannel(call: Call): Promise<object> {
  const { plan, settings, input } = call;
  const { signal } = input;
  // A browser cannot send headers with a handshake. Node's `WebSocket` and the `ws` package can.
  const options = pageUrl() ? [] : { headers: Object.fromEntries(await headersOf(call)) };
  signal?.throwIfAborted();
  const socket = new (settings.WebSocket ?? WebSocket)(urlOf(call).replace('http', 'ws'), options);
  const queue: SocketEvent[] = [];
  let wake: (() => void) | undefined;
  const push = (event: SocketEvent): void => {
    queue.push(event);
    wake?.();
  };
  const take = async (): Promise<SocketEvent> => {
    if (!queue[0]) await new Promise<void>((resolve) => (wake = resolve));
    return queue.shift() as SocketEvent;
  };
  socket.onopen = socket.onmessage = socket.onerror = socket.onclose = push;

  async function* read(): AsyncGenerator<unknown> {
    for (;;) {
      // An `error` event has no code, and some versions of Node fire no `close` event after it.
      const { type, data, code = 1006, reason } = await take();
      if (code === 1000 || code === 1005) return;
      if (type !== 'message') {
        const rule = plan.errors?.find((it) => it[0] === code && [reason, '*'].includes(it[2]));
        throw Object.assign(new ApiError(reason || messageFor(plan, `is closed (${code})`)), {
          name: rule?.[1] ?? 'ConnectionClosed',
          status: code,
        });
      }
      yield plan.parses ? JSON.parse(data as string) : data;
    }
  }
  const channel = closable(signal, read, () => {
    push({});
    socket.close(1000);
  });
  if ((await take()).type !== 'open') {
    channel.close();
    signal?.throwIfAborted();
    throw new TypeError(messageFor(plan, 'could not connect'));
  }
  return {
    ...channel,
    send(message: unknown) {
      if (socket.readyState !== 1) throw new TypeError(messageFor(plan, 'is closed'));
      socket.send(plan.stringifies ? JSON.stringify(message) : (message as string));
    },
  };
}
