import type { DefaultContext } from 'koa';
import type { WebSocket } from 'ws';
import { Controller } from '../../handlers/controller.js';
import type { AppState } from '../../route/context.js';
import type { AnyParams } from '../../route/params.js';

/** A base for the controllers of `ws` routes. Its action runs once, when the socket opens. */
export class WebSocketController<
  Params = AnyParams,
  State = AppState,
  Context = DefaultContext,
> extends Controller<Params, State, Context> {
  get socket(): WebSocket {
    return (this.ctx as typeof this.ctx & { websocket: WebSocket }).websocket;
  }
}
