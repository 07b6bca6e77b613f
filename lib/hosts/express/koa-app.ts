import type { Request, Response } from 'express';
import Koa, { type Context } from 'koa';
import { RENDERED } from '../../handlers/response/respond.js';

type TrustProxy = (address: string | undefined, hop: number) => boolean;

/**
 * Koa stores these settings on the app, but Express decides them per request. So each combination
 * gets its own Koa app.
 */
export function koaApps(): (req: Request) => Koa {
  const apps = new Map<string, Koa>();
  return ({ app, socket }) => {
    const proxy = (app.get('trust proxy fn') as TrustProxy)(socket.remoteAddress, 0);
    const settings = {
      proxy,
      subdomainOffset: app.get('subdomain offset') as number,
      env: app.get('env') as string,
    };
    const key = Object.values(settings).join();
    const koa = apps.get(key) ?? createApp(settings);
    apps.set(key, koa);
    return koa;
  };
}

function createApp(settings: Pick<Koa, 'proxy' | 'subdomainOffset' | 'env'>): Koa {
  const koa = Object.assign(new Koa(), settings);
  // Koa adds this listener in `callback()`, which is never called here.
  koa.on('error', (error: Error) => koa.onerror(error));
  for (const name of ['ip', 'ips'] as const) {
    Object.defineProperty(koa.request, name, {
      get(this: Koa.Request): unknown {
        return (this.req as Request)[name];
      },
      set(this: Koa.Request, value: unknown) {
        Object.defineProperty(this, name, { value, writable: true });
      },
    });
  }
  return Object.assign(koa, { context: Object.defineProperties(koa.context, CONTEXT) });
}

const HELPERS = Symbol('helpers');

const CONTEXT: PropertyDescriptorMap & ThisType<Context> = {
  // `ctx.state` and `res.locals` stay the same object, even if either is replaced.
  state: {
    get(): unknown {
      return (this.res as Response).locals;
    },
    set(state: Response['locals']) {
      (this.res as Response).locals = state;
    },
  },
  // Shared with Express's templates, its later routes and any later router.
  routes: {
    get(): unknown {
      return this[HELPERS] ?? (this.res as Response).locals.routes;
    },
    set(helpers: unknown) {
      this[HELPERS] = (this.res as Response).locals.routes = helpers;
    },
  },
  // Renders with the Express app's view engine, through the same API as `@koa/ejs`.
  render: {
    writable: true,
    async value(this: Context, view: string, locals?: { writeResp?: boolean }): Promise<string> {
      const page = await new Promise<string>((resolve, reject) => {
        // A copy, as Express writes to it.
        (this.res as Response).render(view, { ...locals }, (error, html) =>
          error ? reject(error) : resolve(html),
        );
      });
      if (locals?.writeResp === false) return page;
      if (this.type === '') this.type = 'html';
      this.body = this[RENDERED] = page;
      return page;
    },
  },
};
