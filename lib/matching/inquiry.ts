import type { Context } from 'koa';
import { type Site, siteOf, subdomainOf } from '../constraints/site.js';
import { canonicalPath } from '../route/encoding.js';

// A path that Koa's URL parser and `canonicalPath` would both leave as it is.
const PLAIN_PATH = /\/[\w\-.~!$&()*+,;=:@/]*(?=\?|$)/y;

/** What the matcher asks about a request, each part worked out once and only if needed. */
export class Inquiry {
  readonly ctx: Context;
  /** In canonical spelling, and empty if the URL has no path. */
  readonly path: string;
  readonly hasEscapes: boolean;
  /** Whether the `Accept` header has had a say. */
  negotiated = false;
  private site: Site | undefined = undefined;

  constructor(ctx: Context) {
    const url = ctx.req.url ?? '';
    this.ctx = ctx;
    PLAIN_PATH.lastIndex = 0;
    if (PLAIN_PATH.test(url)) {
      const end = PLAIN_PATH.lastIndex;
      this.path = end === url.length ? url : url.slice(0, end);
      this.hasEscapes = false;
    } else {
      this.path = parsedPath(ctx);
      this.hasEscapes = true;
    }
  }

  get hostname(): string {
    return this.readSite().hostname;
  }

  get port(): string {
    return this.readSite().port || (this.ctx.secure ? '443' : '80');
  }

  get subdomain(): string {
    return subdomainOf(this.hostname, this.ctx.app.subdomainOffset);
  }

  private readSite(): Site {
    return (this.site ??= siteOf(this.ctx.request.host));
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
