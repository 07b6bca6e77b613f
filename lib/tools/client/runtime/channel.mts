import { ApiError } from './errors.mjs';
import { closable } from './events.mjs';
import { headersOf } from './request.mjs';
import type { Call } from './types.mjs';
import { pageUrl, urlOf } from './url.mjs';

/** Opens a websocket. Its messages wait in a queue until they are read. */
export async function openChannel(call: Call): Promise<object> {
  const { plan, settings, input } = call;
  const { signal } = input;
  const subject = `${plan.name.join('.')}()`;
  const url = urlOf(call).replace('http', 'ws');
  // A browser cannot send headers with a handshake. Node's `WebSocket` and the `ws` package can.
  const options = pageUrl() ? [] : { headers: Object.fromEntries(await headersOf(call)) };
  signal?.throwIfAborted();
  const socket = new (settings.WebSocket ?? WebSocket)(url, options);
  const queue: unknown[] = [];
  let end: { code: number; reason: string } | undefined;
  let isLeft = false;
  let wake: (() => void) | undefined;
  const change = (): Promise<void> => new Promise((resolve) => (wake = resolve));
  const finish = (how: typeof end): void => {
    end ??= how;
    signal?.removeEventListener('abort', close);
    wake?.();
  };
  const close = (): void => {
    isLeft = true;
    finish({ code: 1000, reason: '' });
    socket.close(1000);
  };
  socket.onopen = () => wake?.();
  socket.onmessage = ({ data }) => {
    queue.push(data);
    wake?.();
  };
  socket.onclose = finish;
  // After a failed handshake, some versions of Node fire no `close` event.
  socket.onerror = () => finish({ code: 1006, reason: '' });
  signal?.addEventListener('abort', close);
  await change();
  signal?.throwIfAborted();
  if (end?.code === 1006) throw new TypeError(`${subject} could not connect.`);

  async function* read(): AsyncGenerator<unknown> {
    try {
      while (!isLeft && (queue.length > 0 || !end)) {
        if (queue.length === 0) await change();
        else yield plan.parses ? JSON.parse(queue.shift() as string) : queue.shift();
      }
      signal?.throwIfAborted();
      const { code, reason } = end as NonNullable<typeof end>;
      if (isLeft || code === 1000 || code === 1005) return;
      const rule = plan.errors?.find((it) => it[0] === code && [reason, '*'].includes(it[2]));
      const details = { name: rule?.[1] ?? 'ConnectionClosed', status: code };
      throw new ApiError(reason || `${subject} was closed with code ${code}.`, details);
    } finally {
      close();
    }
  }
  const send = (message: unknown): void => {
    if (socket.readyState !== 1) throw new TypeError(`${subject} is closed.`);
    socket.send(plan.stringifies ? JSON.stringify(message) : (message as string));
  };
  return { ...closable(read(), close), send };
}
