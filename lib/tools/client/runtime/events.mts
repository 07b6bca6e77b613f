import { errorOf } from './errors.mjs';
import { sendRequest } from './request.mjs';
import { readResponse } from './response.mjs';
import type { Call } from './types.mjs';

/** What a stream remembers from one connection to the next. */
interface Position {
  id: string | undefined;
  retry: number;
  /** The connections in a row that have failed without giving anything. */
  failures: number;
}

/** The events of a response, and then of the connections that resume it. */
export function eventStream(call: Call, first: Response): object {
  const { plan, input } = call;
  const { signal, reconnect } = input;
  const position: Position = { id: input.lastEventId, retry: 1000, failures: 0 };
  const ended = new AbortController();
  // Sending any other request again could repeat its work.
  const resumes = reconnect ?? (input.method ?? plan.method) === 'GET';
  const isJson = plan.reads?.['2XX'] === 'events';
  let reader = first.body?.getReader();
  let wake: (() => void) | undefined;
  const close = (): void => {
    ended.abort();
    wake?.();
    reader?.cancel().catch(() => undefined);
  };
  signal?.addEventListener('abort', close, { signal: ended.signal });
  if (signal?.aborted) close();

  /** Opens the next connection. It gives the error if the server refuses for good. */
  async function connect(): Promise<Error | undefined> {
    const response = await sendRequest(call, ended.signal, position.id);
    const { error, isStream } = await readResponse(call, response);
    reader = isStream ? response.body?.getReader() : undefined;
    const refusal = isStream ? undefined : (error ?? errorOf(plan, response, '', undefined));
    // A proxy sends these while the server restarts.
    if (refusal && response.status > 501 && response.status < 505) throw refusal;
    return refusal;
  }

  async function* read(): AsyncGenerator<object> {
    try {
      for (let isFirst = true; !ended.signal.aborted; isFirst = false) {
        let refusal: Error | undefined;
        try {
          if (!isFirst) refusal = await connect();
          if (reader) {
            for await (const event of parseEvents(reader, position)) {
              if (ended.signal.aborted) break;
              yield isJson ? { ...event, data: JSON.parse(event.data) as unknown } : event;
            }
          }
          // The server says "do not come back" with a 204, which has no body.
          if (!refusal && !(reconnect && reader)) break;
        } catch (error) {
          if (ended.signal.aborted) break;
          const givesUp = !resumes || (!reconnect && ++position.failures > 5);
          if (givesUp || error instanceof SyntaxError) throw error;
        }
        if (refusal) throw refusal;
        if (ended.signal.aborted) break;
        await new Promise<void>((resolve) => {
          const timer = setTimeout(resolve, position.retry);
          wake = () => resolve(clearTimeout(timer));
        });
      }
      signal?.throwIfAborted();
    } finally {
      close();
    }
  }
  return closable(read(), close);
}

/** A generator's own `return()` waits for a pending `next()`, and does nothing before the first. */
export function closable(source: AsyncGenerator<unknown>, close: () => void): object {
  return {
    close,
    next: () => source.next(),
    return() {
      close();
      return source.return(undefined);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

interface RawEvent {
  event: string;
  id: string | undefined;
  data: string;
}

async function* parseEvents(
  reader: ReadableStreamDefaultReader<unknown>,
  position: Position,
): AsyncGenerator<RawEvent> {
  const decoder = new TextDecoder();
  let rest = '';
  let event = '';
  let data: string[] = [];
  let { id } = position;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = decoder.decode(chunk.value as Uint8Array, { stream: true }).split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) {
      const [, field, value = ''] = /^([^:\r]*):? ?([^\r]*)/.exec(line) ?? [];
      if (field === 'data') data.push(value);
      else if (field === 'event') event = value;
      else if (field === 'id') id = value;
      else if (field === 'retry' && /^\d+$/.test(value)) position.retry = Number(value);
      else if (line === '' || line === '\r') {
        // The id counts only now, so that an event that was cut short is sent again.
        position.id = id;
        position.failures = 0;
        if (data.length > 0) yield { event: event || 'message', id, data: data.join('\n') };
        [event, data] = ['', []];
      }
    }
  }
}
