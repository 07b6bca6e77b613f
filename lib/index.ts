export type { Helper, Helpers, ParamValue } from '../typings/koa.cjs';
export { type Endpoint, endpoint } from './handlers/endpoint/endpoint.js';
export { HttpError, type HttpErrorClass } from './http/http-error.js';
export { renderErrors } from './middleware/render-errors.js';
export { requestId } from './middleware/request-id.js';
export { Controller } from './handlers/controller.js';
export type { Recognition } from './tools/inspect/recognize.js';
export { orion as default, orion } from './orion.js';
export type { RouteRecord } from './route/record.js';
export type { Builder } from './dsl/types/builder.js';
export type { Channel, Handler, RouteContext } from './route/context.js';
export type { AnyParams, NoParams, PathParams } from './route/params.js';
export type {
  Attachment,
  AttachOptions,
  ListenOptions,
  OrionOptions,
  Routes,
} from './hosts/routes.js';
export { type Html, html } from './handlers/views/html.js';
export { type Rendering, type View, view } from './handlers/views/view.js';
export { channel } from './hosts/websocket/channel.js';
export { WebSocketController } from './hosts/websocket/controller.js';
