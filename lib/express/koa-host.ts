import type { Request, Response } from 'express';
import Koa, { type Context } from 'koa';

type TrustProxy = (address: string | undefined, hop: number) => boolean;

/** Koa keeps on the app what Express decides per request, so each combination gets a Koa app. */
export function koaHosts(): (req: Request) => Koa {
  const hosts = new Map<string, Koa>();
  return ({ app, socket }) => {
    const proxy = (app.get('trust proxy fn') as TrustProxy)(socket.remoteAddress, 0);
    const settings = {
      proxy,
      subdomainOffset: app.get('subdomain offset') as number,
      env: app.get('env') as string,
    };
    const key = Object.values(settings).join();
    const host = hosts.get(key) ?? createHost(settings);
    hosts.set(key, host);
    return host;
  };
}

function createHost(settings: Pick<Koa, 'proxy' | 'subdomainOffset' | 'env'>): Koa {
  const koa = Object.assign(new Koa(), settings);
  // `callback()` would have done this, and it is never called.
  koa.on('error', (error: Error) => koa.onerror(error));
  for (const name of ['ip', 'ips'] as const) {
    Object.defineProperty(koa.request, name, {
      get(this: Koa.Request): unknown {
        return (this.req as Request)[name];
      },
    });
  }
  return Object.assign(koa, { context: Object.defineProperties(koa.context, CONTEXT) });
}

const HELPERS = Symbol('helpers');

const CONTEXT: PropertyDescriptorMap & ThisType<Context> = {
  // Shared with Express's templates, its later routes and any later router.
  routes: {
    get(): unknown {
      return this[HELPERS] ?? (this.res as Response).locals.routes;
    },
    set(helpers: unknown) {
      this[HELPERS] = (this.res as Response).locals.routes = helpers;
    },
  },
  // So that `Controller#render` uses the app's view engine.
  render: {
    writable: true,
    value(this: Context, view: string, locals: object = {}): Promise<string> {
      return new Promise((resolve, reject) => {
        (this.res as Response).render(view, locals, (error, page) =>
          error ? reject(error) : resolve(page),
        );
      });
    },
  },
};
