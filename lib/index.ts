export type { Helper, Helpers, ParamValue, RouteMeta } from '../typings/koa.cjs';
export type { Builder } from './dsl/types/builder.js';
export { Controller } from './handlers/controller.js';
export { type Endpoint, endpoint, type EndpointFactory } from './handlers/endpoint/endpoint.js';
export { type Guard, guard } from './handlers/endpoint/guard.js';
export {
  events,
  type EventsClient,
  type EventsOptions,
  type EventsResponse,
} from './handlers/events/events.js';
export type { ServerSentEvent } from './handlers/events/format.js';
export { file, type FileResponse } from './handlers/files/file.js';
export type { FileOptions } from './handlers/files/options.js';
export { type Reply, reply } from './handlers/response/reply.js';
export { type Html, html } from './handlers/views/html.js';
export { type Rendering, type View, view } from './handlers/views/view.js';
export type { ListenOptions } from './hosts/listen.js';
export type { Routes } from './hosts/routes.js';
export type { Attachment } from './hosts/websocket/attach.js';
export { type Channel, channel, type ChannelFactory } from './hosts/websocket/channel.js';
export { WebSocketController } from './hosts/websocket/controller.js';
export type { AttachOptions } from './hosts/websocket/options.js';
export { keepFile } from './http/body/keep-file.js';
export type { UploadOptions } from './http/body/upload-options.js';
export { HttpError, type HttpErrorClass } from './http/http-error.js';
export { type Issue, ValidationError } from './http/validation-error.js';
export { renderErrors } from './middleware/render-errors.js';
export { requestId } from './middleware/request-id.js';
export type { OrionOptions } from './options.js';
export { orion, orion as default } from './orion.js';
export type { Handler, RouteContext } from './route/context.js';
export type { ErrorDetails, ErrorFormatOption } from './route/error-format.js';
export type { AnyParams, NoParams, PathParams } from './route/params.js';
export type { RouteRecord } from './route/record.js';
export type { Recognition } from './tools/inspect/recognize.js';
