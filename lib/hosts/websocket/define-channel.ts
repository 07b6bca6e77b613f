import type { StandardSchemaV1 } from '@standard-schema/spec';
import { lazy } from '../../base/memoize.js';
import { checkKeys, OrionError } from '../../base/orion-error.js';
import type { Open } from '../../dispatch/upgrade.js';
import { andThen } from '../../handlers/endpoint/and-then.js';
import { runBefore } from '../../handlers/endpoint/before.js';
import { outputChecker } from '../../handlers/endpoint/checked-output.js';
import type { ErrorCodes } from '../../handlers/endpoint/declared-errors.js';
import { DESCRIPTION, type EndpointDescription } from '../../handlers/endpoint/description.js';
import type { HeadSchemas } from '../../handlers/endpoint/params.js';
import { validating } from '../../handlers/endpoint/request.js';
import { checkHooks, checkSchema, summarize } from '../../handlers/endpoint/validate.js';
import { type Validate, validatorOf } from '../../handlers/endpoint/validator.js';
import type { AppState } from '../../route/context.js';
import type { NamedMiddleware } from '../../route/route.js';
import { PREPARE, type Prepare } from './accept-upgrade.js';
import { Backlog, sizeOf } from './backlog.js';
import type { Channel, ChannelCall, ChannelDefinition } from './channel-definition.js';
import { closeForError, closeWith } from './close.js';
import { readMessage, sender } from './messages.js';

type Schema = StandardSchemaV1 | undefined;
type Definition = ChannelDefinition<HeadSchemas, ErrorCodes, Schema, Schema, AppState>;
type Call = ChannelCall<HeadSchemas, ErrorCodes, Schema, AppState>;

const KEYS = [
  'params',
  'errors',
  'receives',
  'sends',
  'before',
  'onOpen',
  'onMessage',
  'onInvalid',
  'onBinary',
  'onPing',
  'onPong',
  'onClose',
];

/** The close code for a message whose data does not fit its type (RFC 6455, 7.4.1). */
const INVALID_DATA = 1007;

export function defineChannel(
  definition: Definition,
  middleware: readonly NamedMiddleware[],
): Channel {
  checkKeys(definition, KEYS, 'channel option');
  const { params, errors, receives, sends } = definition;
  checkSchema(receives, 'receives');
  checkSchema(sends, 'sends');
  checkHooks(definition, ['onInvalid']);
  if (definition.onInvalid && !receives) {
    throw new OrionError("A channel's onInvalid is for messages, so it needs a receives schema.");
  }
  const check = sends ? outputChecker(sends, 'sends') : (message: unknown): unknown => message;
  const validator = lazy(() => receives && validatorOf(receives));

  const read = validating(definition, async (request): Promise<Open | undefined> => {
    const { ctx } = request;
    if (!(await runBefore(ctx, () => definition.before?.(request as Call)))) return undefined;
    return (socket) => {
      const send = sender(socket, ctx, check);
      runHooks(definition, Object.assign(request, { socket, send }) as Call, validator());
    };
  });
  const prepare: Prepare = async (ctx) => read(ctx);
  const description: EndpointDescription = { params, errors, receives, sends, middleware };
  const made = {
    call(): never {
      throw new TypeError('A channel is a target for ws routes only.');
    },
    [PREPARE]: prepare,
    [DESCRIPTION]: description,
    [Symbol.toStringTag]: 'channel',
  };
  return made;
}

function runHooks(hooks: Definition, call: Call, validate: Validate | undefined): void {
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

  const onText = (text: string): unknown => {
    if (!validate) return hooks.onMessage?.(call, text);
    return andThen(readMessage(validate, text), (received) => {
      const { issues } = received;
      if (!issues) return hooks.onMessage?.(call, received.value);
      if (hooks.onInvalid) return hooks.onInvalid({ ...call, issues }, text);
      failed = true;
      return closeWith(socket, INVALID_DATA, summarize(issues));
    });
  };
  // Some clients send their JSON in binary frames.
  const readsBinary = hooks.receives !== undefined && hooks.onBinary === undefined;

  socket.on('message', (data: Buffer, isBinary) => {
    receive(
      () => (isBinary && !readsBinary ? hooks.onBinary?.(call, data) : onText(data.toString())),
      data,
    );
  });
  if (hooks.onPing) socket.on('ping', (data) => receive(() => hooks.onPing?.(call, data), data));
  if (hooks.onPong) socket.on('pong', (data) => receive(() => hooks.onPong?.(call, data), data));
  socket.on('close', (code, reason) => queue(() => hooks.onClose?.(call, code, reason.toString())));
  queue(() => hooks.onOpen?.(call));
}
