import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { DefaultContext } from 'koa';
import type { WebSocket } from 'ws';
import type { DeclaredErrors, ErrorCodes } from '../../handlers/endpoint/declared-errors.js';
import type { HeadParams, HeadSchemas } from '../../handlers/endpoint/params.js';
import type { Sent } from '../../handlers/endpoint/result.js';
import type { Issue } from '../../http/validation-error.js';
import type { AppState, RouteContext } from '../../route/context.js';
import type { Middleware, Step } from '../../route/middleware.js';
import type { AnyParams, NoParams } from '../../route/params.js';
import type { AddedState, InOrder, WithState } from '../../route/state.js';

/** What `channel()` returns. */
export interface Channel {
  /** Throws. A channel is a target for `ws` routes only. */
  call: (socket: WebSocket, ctx: never) => never;
}

/** What a channel's `before` hook is given. */
export interface ChannelRequest<Given, Codes, State> {
  /** The validated params. */
  params: HeadParams<Given>;
  /** The classes for the declared errors. */
  errors: DeclaredErrors<Codes>;
  /** Koa's context for the handshake. */
  ctx: RouteContext<AnyParams, State>;
}

/** What a channel's hooks are given once the socket is open. */
export interface ChannelCall<Given, Codes, Sends, State> extends ChannelRequest<
  Given,
  Codes,
  State
> {
  /** The `ws` package's socket. What is sent directly on it is not checked. */
  socket: WebSocket;
  /** Sends a message as JSON, checked and filtered by `sends`. A mismatch closes the socket with 1011. */
  send: (message: Sends extends StandardSchemaV1 ? Sent<Sends> : unknown) => void;
}

/** What `channel()` takes. */
export interface ChannelDefinition<
  Given,
  Codes,
  Receives,
  Sends,
  State,
  Call = ChannelCall<Given, Codes, Sends, State>,
> {
  /** Standard Schemas for `path`, `query`, `headers` and `cookies`, checked before the handshake. */
  params?: Given;
  /**
   * The errors that the hooks can throw, as names with statuses or with close codes (4000 to 4999).
   */
  errors?: Codes;
  /** A schema for the client's messages, which must then be JSON. */
  receives?: Receives;
  /** A schema for the messages given to `send`. */
  sends?: Sends;
  /** Runs before the handshake. It refuses the connection by throwing or by responding. */
  before?(request: ChannelRequest<Given, Codes, State>): unknown;
  /** Runs when the socket has opened. */
  onOpen?(call: Call): unknown;
  /** Gets each text message, or its validated value if there is a `receives` schema. */
  onMessage?(
    call: Call,
    message: Receives extends StandardSchemaV1 ? StandardSchemaV1.InferOutput<Receives> : string,
  ): unknown;
  /** Gets each message that does not fit `receives`. Without this hook, the socket closes with 1007. */
  onInvalid?(
    call: Call & {
      /** What is wrong with the message. */
      issues: readonly Issue[];
    },
    text: string,
  ): unknown;
  /** Gets each binary message. */
  onBinary?(call: Call, message: Buffer): unknown;
  /** Gets each ping. The pong is sent automatically. */
  onPing?(call: Call, data: Buffer): unknown;
  /** Gets each pong. */
  onPong?(call: Call, data: Buffer): unknown;
  /** Runs when the socket has closed, for whatever reason. */
  onClose?(call: Call, code: number, reason: string): unknown;
}

/** `channel`, or what its `use` returns. */
export interface ChannelFactory<State = AppState> {
  /**
   * Makes a websocket handler that validates its params and messages.
   *
   * @example
   * const chat = channel({
   *   receives: z.object({ text: z.string() }),
   *   onMessage: ({ send }, message) => send({ echo: message.text }),
   * });
   */
  <
    Given extends HeadSchemas = NoParams,
    Codes extends ErrorCodes = Record<never, number>,
    Receives extends StandardSchemaV1 | undefined = undefined,
    Sends extends StandardSchemaV1 | undefined = undefined,
  >(
    definition: ChannelDefinition<Given, Codes, Receives, Sends, State>,
  ): Channel;

  /**
   * Returns a `channel` function whose channels run the middleware before the handshake. Their
   * `ctx.state` has the types that the middleware declares.
   *
   * @example channel.use(signedIn)({ onOpen: ({ ctx, send }) => send(ctx.state.user.name) })
   */
  use<Added = unknown>(
    middleware: Step<AnyParams, State, DefaultContext, Added>,
  ): ChannelFactory<WithState<State, Added>>;
  /**
   * Returns a `channel` function whose channels run the middleware, in order, before the handshake.
   */
  use<List extends Middleware<never>[]>(
    this: InOrder<State, List>,
    ...middleware: List
  ): ChannelFactory<WithState<State, AddedState<List>>>;
}
