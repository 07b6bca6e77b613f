import type { Router } from '@koa/router';

// `import` gets the same instances as `require`, so no class exists twice in one process.
export type * from './index.js';
export {
  channel,
  Controller,
  endpoint,
  events,
  file,
  guard,
  html,
  HttpError,
  keepFile,
  orion,
  orion as default,
  renderErrors,
  reply,
  requestId,
  ValidationError,
  view,
  WebSocketController,
} from './index.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace KoaOrion {
    interface EsModuleTypes<State, Context> {
      router: Router<State, Context>;
    }
  }
}
