export type { Helper, Helpers, ParamValue } from '../typings/koa.cjs';
export { type Endpoint, endpoint } from './endpoint/endpoint.js';
export { HttpError, type HttpErrorClass } from './errors/http-error.js';
export { renderErrors } from './errors/render-errors.js';
export { requestId } from './errors/request-id.js';
export { Controller } from './handlers/controller.js';
export type { Recognition } from './inspect/recognize.js';
export { orion as default, orion } from './orion.js';
export type { RouteRecord } from './route/record.js';
export type { Builder } from './types/builder.js';
export type { Channel, Handler, RouteContext } from './types/context.js';
export type { AnyParams, NoParams, PathParams } from './types/params.js';
export type {
  Attachment,
  AttachOptions,
  ListenOptions,
  OrionOptions,
  Routes,
} from './types/routes.js';
export { type Html, html } from './views/html.js';
export { type Rendering, type View, view } from './views/view.js';
export { channel } from './websocket/channel.js';
export { WebSocketController } from './websocket/controller.js';
