import { inspect } from 'node:util';
import type { Context, Next } from 'koa';
import { type Binding, bindingOf } from '../helpers/bind-helpers.js';
import type { Directory } from '../helpers/named-routes.js';
import { mountPrefix } from '../route/mount-prefix.js';
import { type Origin, originOf } from '../helpers/origin.js';
import type { Entry } from '../matching/compiled-route.js';
import { onThisSite } from '../http/path-encoding.js';

export interface LinkSettings {
  readonly directory: Directory;
  readonly origin: Origin | undefined;
}

/** What an outer `@koa/router` has matched of a request, where the routes are nested in one. */
export interface Outer {
  readonly prefix: string;
  /** What follows the prefix. */
  readonly path: string;
  /** Runs a route by that router's copy of its layer. */
  run(entry: Entry, ctx: Context, next: Next): unknown;
}

/** One request's pass through one router. It stands behind `ctx.routes`. */
export class Visit implements Binding {
  private readonly settings: LinkSettings;
  private readonly ctx: Context;
  readonly url: string;
  readonly mountPath: unknown;
  readonly earlier: object | undefined;
  /** Leaves the router. */
  readonly next: Next;
  readonly outer: Outer | undefined;

  constructor(settings: LinkSettings, ctx: Context, next: Next, outer: Outer | undefined) {
    this.settings = settings;
    this.ctx = ctx;
    this.url = ctx.req.url ?? '';
    this.mountPath = ctx.mountPath;
    this.earlier = ctx.routes;
    this.next = next;
    this.outer = outer;
  }

  get nestedAt(): string {
    return this.outer?.prefix ?? '';
  }

  get directory(): Directory {
    return this.settings.directory;
  }

  get prefix(): string {
    return onThisSite(mountPrefix(this.ctx.originalUrl, this.url, this.mountPath) + this.nestedAt);
  }

  get origin(): Origin {
    return this.settings.origin ?? originOf(this.ctx);
  }

  get subdomainOffset(): number {
    return this.ctx.app.subdomainOffset;
  }

  get params(): Record<string, unknown> | undefined {
    return this.ctx.params as Record<string, unknown> | undefined;
  }

  [inspect.custom](): string[] {
    return Object.keys(this);
  }
}

/** The routers that a request has been through, the latest first. */
export function visitsOf(helpers: unknown): Visit[] {
  const binding = bindingOf(helpers);
  return binding instanceof Visit ? [binding, ...visitsOf(binding.earlier)] : [];
}
