import type { WebSocket } from 'ws';
import { checkKeys } from '../../base/orion-error.js';
import { runBefore } from '../../handlers/endpoint/before.js';
import {
  type DeclaredErrors,
  declareErrors,
  type ErrorCodes,
} from '../../handlers/endpoint/declared-errors.js';
import { DESCRIPTION } from '../../handlers/endpoint/description.js';
import {
  checkSchemas,
  HEAD_PARTS,
  type HeadParams,
  type HeadSchemas,
  paramsReader,
} from '../../handlers/endpoint/params.js';
import type { RouteContext } from '../../route/context.js';
import type { NoParams } from '../../route/params.js';
import { PREPARE, type Prepare } from './accept-upgrade.js';
import { Backlog, sizeOf } from './backlog.js';
import { closeForError } from './close.js';

/** What `channel()` returns. */
export interface Channel {
  call: (socket: WebSocket, ctx: never) => never;
}

export interface ChannelRequest<Given, Codes> {
  params: HeadParams<Given>;
  errors: DeclaredErrors<Codes>;
  ctx: RouteContext;
}

export interface ChannelCall<Given, Codes> extends ChannelRequest<Given, Codes> {
  socket: WebSocket;
}

export interface ChannelDefinition<Given, Codes> {
  /** Standard Schemas for `path`, `query` and `headers`, checked before the handshake. */
  params?: Given;
  /** Names with their statuses, or with close codes from 4000 to 4999. */
  errors?: Codes;
  /** Runs before the handshake. It refuses by throwing or by answering the request. */
  before?(request: ChannelRequest<Given, Codes>): unknown;
  onOpen?(call: ChannelCall<Given, Codes>): unknown;
  onMessage?(call: ChannelCall<Given, Codes>, message: string): unknown;
  onBinary?(call: ChannelCall<Given, Codes>, message: Buffer): unknown;
  onPing?(call: ChannelCall<Given, Codes>, data: Buffer): unknown;
  onPong?(call: ChannelCall<Given, Codes>, data: Buffer): unknown;
  onClose?(call: ChannelCall<Given, Codes>, code: number, reason: string): unknown;
}

const KEYS = [
  'params',
  'errors',
  'before',
  'onOpen',
  'onMessage',
  'onBinary',
  'onPing',
  'onPong',
  'onClose',
];

/**
 * A websocket target with validated params. A socket's hooks run one at a time, in order.
 *
 * @example
 * app.ws('echo', channel({ onMessage: ({ socket }, text) => socket.send(text) }));
 */
export function channel<
  Given extends HeadSchemas = NoParams,
  Codes extends ErrorCodes = Record<never, number>,
>(definition: ChannelDefinition<Given, Codes>): Channel {
  checkKeys(definition, KEYS, 'channel option');
  const { params: schemas = {} } = definition;
  checkSchemas(schemas, HEAD_PARTS);
  const readParams = paramsReader(schemas);
  const errors = declareErrors(definition.errors);

  const prepare: Prepare = async (ctx) => {
    const params = await readParams(ctx);
    const request = { params, errors, ctx } as ChannelRequest<Given, Codes>;
    if (!(await runBefore(ctx, () => definition.before?.(request)))) return undefined;
    return (socket) => runHooks(definition, Object.assign(request, { socket }));
  };
  const made = {
    call(): never {
      throw new TypeError('A channel is a target for ws routes only.');
    },
    [PREPARE]: prepare,
    [DESCRIPTION]: { params: schemas },
    [Symbol.toStringTag]: 'channel',
  };
  return made;
}

function runHooks<Given, Codes>(
  hooks: ChannelDefinition<Given, Codes>,
  call: ChannelCall<Given, Codes>,
): void {
  const { socket } = call;
  const backlog = new Backlog<() => unknown>(socket);
  let working = false;
  let failed = false;

  const work = async (): Promise<void> => {
    working = true;
    for (const job of backlog.drain()) {
      try {
        await job();
      } catch (error) {
        failed = true;
        closeForError(socket, call.ctx, error);
      }
    }
    working = false;
  };
  const queue = (job: () => unknown, data?: Buffer): void => {
    backlog.push(job, sizeOf(data));
    if (!working) void work();
  };
  // After a failure only `onClose` still runs.
  const receive = (job: () => unknown, data: Buffer): void => queue(() => failed || job(), data);

  socket.on('message', (data: Buffer, isBinary) => {
    receive(
      () => (isBinary ? hooks.onBinary?.(call, data) : hooks.onMessage?.(call, data.toString())),
      data,
    );
  });
  if (hooks.onPing) socket.on('ping', (data) => receive(() => hooks.onPing?.(call, data), data));
  if (hooks.onPong) socket.on('pong', (data) => receive(() => hooks.onPong?.(call, data), data));
  socket.on('close', (code, reason) => queue(() => hooks.onClose?.(call, code, reason.toString())));
  queue(() => hooks.onOpen?.(call));
}
