import type { Context } from 'koa';
import { type Host, parseHost, subdomainOf } from '../http/host.js';
import { canonicalPath } from '../http/path-encoding.js';
import type { CompiledRoute } from './compiled-route.js';
import { NONE } from './ordered.js';
import type { RouteIndex } from './route-index.js';

// A path that Koa's URL parser and `canonicalPath` would both leave as it is.
const PLAIN_PATH = /\/[\w\-.~!$&()*+,;=:@/]*(?=\?|$)/y;

/** The parts of a request that the matcher reads. The host is parsed only if a route needs it. */
export class RouteRequest {
  readonly ctx: Context;
  /** Normalized by `canonicalPath`. It is empty if the URL has no path. */
  readonly path: string;
  readonly hasEscapes: boolean;
  /** The routes that the index has for this path and host. */
  candidates: readonly CompiledRoute[];
  /** The method to match, which an override or an upgrade replaces. */
  method: string;
  /** Whether matching has read the `Accept` header, so that the response needs `Vary`. */
  negotiated = false;
  private host: Host | undefined = undefined;

  /** If `path` is given, it is matched instead of the URL's path. It must already be normalized. */
  constructor(ctx: Context, index: RouteIndex, path?: string) {
    const url = ctx.req.url ?? '';
    this.ctx = ctx;
    this.method = ctx.req.method ?? 'GET';
    PLAIN_PATH.lastIndex = 0;
    if (path === undefined && PLAIN_PATH.test(url)) {
      const end = PLAIN_PATH.lastIndex;
      this.path = end === url.length ? url : url.slice(0, end);
      this.hasEscapes = false;
    } else {
      this.path = path ?? parsedPath(ctx);
      this.hasEscapes = true;
    }
    this.candidates = this.path === '' ? NONE : index.find(this.path, this);
  }

  /** Removes a route from the candidates. */
  removeCandidate(compiled: CompiledRoute): void {
    this.candidates = this.candidates.filter((it) => it !== compiled);
  }

  get hostname(): string {
    return this.readHost().hostname;
  }

  get port(): string {
    return this.readHost().port || (this.ctx.secure ? '443' : '80');
  }

  get subdomain(): string {
    return subdomainOf(this.hostname, this.ctx.app.subdomainOffset);
  }

  private readHost(): Host {
    return (this.host ??= parseHost(this.ctx.request.host));
  }
}

function parsedPath(ctx: Context): string {
  try {
    return ctx.path.startsWith('/') ? canonicalPath(ctx.path) : '';
  } catch {
    // Not a URL at all, such as `http://[`.
    return '';
  }
}
