import type { Context } from 'koa';
import type { WebSocket } from 'ws';
import { isThenable } from '../../base/objects.js';
import { andThen, type Eventual } from '../../handlers/endpoint/and-then.js';
import { firstIssues, issuesIn } from '../../handlers/endpoint/validate.js';
import type { Validate } from '../../handlers/endpoint/validator.js';
import { parseJson } from '../../http/body/json.js';
import { asError } from '../../http/error-report.js';
import type { Issue } from '../../http/validation-error.js';
import { closeForError } from './close.js';

type Received = { value: unknown; issues?: undefined } | { issues: readonly Issue[] };

/** Parses and validates one message from the client. */
export function readMessage(validate: Validate, text: string): Eventual<Received> {
  let sent: unknown;
  try {
    sent = parseJson(text);
  } catch (error) {
    const message = asError(error).message.replace('body', 'message');
    return { issues: [{ in: 'message', path: [], message }] };
  }
  return andThen(validate(sent), (result): Received =>
    result.issues ? { issues: firstIssues(issuesIn('message', result.issues)) } : result,
  );
}

/** Makes a socket's `send`. It never throws, because apps also call it from timers and listeners. */
export function sender(
  socket: WebSocket,
  ctx: Context,
  check: (message: unknown) => unknown,
): (message: unknown) => void {
  // After the first async check, each message waits for this promise, which keeps them in order.
  let earlier: Promise<unknown> | undefined;
  const write = (output: unknown): void => socket.send(JSON.stringify(output ?? null));
  const fail = (error: unknown): void => closeForError(socket, ctx, error);
  return (message) => {
    if (socket.readyState !== socket.OPEN) return;
    try {
      const output = check(message);
      if (earlier === undefined && !isThenable(output)) return write(output);
      earlier = Promise.all([output, earlier])
        .then(([checked]) => write(checked))
        .catch(fail);
    } catch (error) {
      fail(error);
    }
  };
}
