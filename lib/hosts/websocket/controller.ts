import type { DefaultContext } from 'koa';
import type { WebSocket } from 'ws';
import { Controller } from '../../handlers/controller.js';
import type { AppState } from '../../route/context.js';
import type { AnyParams } from '../../route/params.js';

/**
 * A base class for the controllers of `ws` routes. The action runs once, when the socket opens.
 *
 * @example
 * class ChatController extends WebSocketController {
 *   join() {
 *     this.socket.send('Welcome');
 *   }
 * }
 */
export class WebSocketController<
  Params = AnyParams,
  State = AppState,
  Context = DefaultContext,
> extends Controller<Params, State, Context> {
  /** The open websocket, the same as `ctx.websocket`. */
  get socket(): WebSocket {
    return (this.ctx as typeof this.ctx & { websocket: WebSocket }).websocket;
  }
}
