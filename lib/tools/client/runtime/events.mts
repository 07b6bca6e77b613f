import { closable } from './closable.mjs';
import { ApiError, errorOf } from './errors.mjs';
import { sendRequest } from './request.mjs';
import { readResponse } from './response.mjs';
import type { Call } from './types.mjs';

/** The events of a response, followed by the events of each connection that resumes it. */
export function eventStream(call: Call, response: Response): object {
  const { plan, input } = call;
  const { reconnect } = input;
  // Sending any other request again could repeat its work.
  const resumes = reconnect ?? (input.method ?? plan.method) === 'GET';
  let reader = response.body?.getReader();
  let { lastEventId } = input;
  let retry = 1000;
  /** How many connections in a row have failed without an event or a heartbeat. */
  let failures = 0;
  let wake: (() => void) | undefined;

  /** Parses one connection, by the HTML standard's rules for an event stream. */
  async function* parse(): AsyncGenerator<object> {
    const decoder = new TextDecoder();
    let text = '';
    let rest = '';
    let event = '';
    let data = '';
    let id = lastEventId;
    for (let chunk; (chunk = (await reader?.read())?.value as Uint8Array | undefined);) {
      // A chunk can end between the CR and the LF of one line break.
      const endedInCr = text.endsWith('\r');
      text = decoder.decode(chunk, { stream: true });
      const lines = (endedInCr ? text.replace(/^\n/, '') : text).split(/\r\n|\r|\n/);
      lines[0] = rest + lines[0];
      rest = lines.pop() as string;
      for (const line of lines) {
        const [, field, value] = /([^:]*):? ?(.*)/s.exec(line) as string[] as Field;
        if (field === 'data') data += `\n${value}`;
        if (field === 'event') event = value;
        if (field === 'id' && !value.includes('\0')) id = value;
        if (field === 'retry' && /^\d+$/.test(value)) retry = +value;
        if (line) continue;
        // The id is saved only now, so that the server repeats an event that was cut short.
        lastEventId = id;
        failures = 0;
        if (data) {
          yield {
            event: event || 'message',
            id,
            data: plan.parses ? (JSON.parse(data) as unknown) : data.slice(1),
          };
        }
        event = data = '';
      }
    }
  }

  async function* read(closed: AbortSignal): AsyncGenerator<object> {
    for (let isFirst = true; !closed.aborted; isFirst = false) {
      try {
        if (!isFirst) {
          response = await sendRequest({
            ...call,
            input: { ...input, signal: closed, lastEventId },
          });
          const { error, isStream } = await readResponse(call, response);
          if (!isStream) throw error ?? errorOf(plan, response);
          reader = response.body?.getReader();
        }
        yield* parse();
        // A 204 tells a client not to connect again.
        if (!reconnect || response.status === 204) return;
      } catch (error) {
        // The server has refused, unless it is a 502, 503 or 504 from a proxy during a restart.
        if (error instanceof ApiError && (response.status < 502 || response.status > 504)) {
          throw error;
        }
        if (error instanceof SyntaxError || !resumes || (!reconnect && ++failures > 5)) throw error;
      }
      if (closed.aborted) return;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, retry);
        wake = () => resolve(clearTimeout(timer));
      });
    }
  }

  return closable(input.signal, read, () => {
    wake?.();
    reader?.cancel().catch(() => undefined);
  });
}

type Field = [line: string, name: string, value: string];
