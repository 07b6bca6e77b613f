import type { DefaultContext, Request, Response } from 'koa';
import type { Helpers } from '../../typings/koa.cjs';
import { collapseLeadingSlashes } from '../http/path-encoding.js';
import type { AppState, RouteContext } from '../route/context.js';
import type { AnyParams } from '../route/params.js';

/** Where dispatch leaves the controller's folder and action, as in `['posts', 'index']`. */
export const TEMPLATE = Symbol('template');

/**
 * An optional base class for controllers. Orion creates a new instance for each request.
 *
 * @example
 * class PostsController extends Controller<{ postId: string }> {
 *   show() {
 *     return this.render('show', { post: posts.find(this.params.postId) });
 *   }
 * }
 */
export class Controller<Params = AnyParams, State = AppState, Context = DefaultContext> {
  /** The Koa context of this request. */
  readonly ctx: RouteContext<Params, State, Context>;

  constructor(ctx: RouteContext<Params, State, Context>) {
    this.ctx = ctx;
  }

  /** Koa's request, the same as `ctx.request`. */
  get request(): Request & {
    /** The parsed body, if a body parser has run. */
    body?: unknown;
  } {
    return this.ctx.request;
  }

  /** Koa's response, the same as `ctx.response`. */
  get response(): Response {
    return this.ctx.response;
  }

  /** The route's path params, the same as `ctx.params`. */
  get params(): Params {
    return this.ctx.params;
  }

  /** The path and URL helpers, the same as `ctx.routes`. */
  get routes(): Helpers {
    return this.ctx.routes;
  }

  /**
   * Redirects to a URL. The status is 302 after GET or HEAD. After other methods it is 303, so that
   * the browser follows with a GET.
   *
   * @example
   * this.redirect('/posts');
   */
  redirect(url: string): void {
    this.response.status = ['GET', 'HEAD'].includes(this.request.method) ? 302 : 303;
    this.response.redirect(collapseLeadingSlashes(url));
  }

  /**
   * Renders a template with the app's `ctx.render`. The locals include `routes` and the
   * controller's public fields. `name` is the action's name by default. A name without a slash is
   * relative to the controller's folder.
   *
   * @example
   * await this.render('edit', { post }); // renders posts/edit
   */
  async render(name?: string, locals: object = {}): Promise<void> {
    const ctx = this.ctx as typeof this.ctx & Renderer;
    if (typeof ctx.render !== 'function') {
      throw new TypeError('render() needs ctx.render. Add a view middleware such as @koa/ejs.');
    }
    const [folder, action] = ctx[TEMPLATE] ?? ['', 'index'];
    const file = name ?? action;
    const template = file.includes('/') || !folder ? file.replace(/^\//, '') : `${folder}/${file}`;
    const before = ctx.body;
    const page = await ctx.render(template, {
      routes: this.routes,
      ...publicFields(this),
      ...locals,
    });
    // Some view middleware sets the body, and some returns it.
    if (ctx.body !== before || typeof page !== 'string') return;
    if (ctx.type === '') ctx.type = 'html';
    ctx.body = page;
  }
}

/**
 * The fields that a template gets, like instance variables in Rails. `ctx` is left out, because a
 * template engine may copy its locals.
 */
function publicFields(controller: object): object {
  const fields = Object.entries(controller) as [string, unknown][];
  // A field that is declared and never set must not hide the app's own local of that name.
  return Object.fromEntries(
    fields.filter(
      ([name, value]) => name !== 'ctx' && !name.startsWith('_') && value !== undefined,
    ),
  );
}

interface Renderer {
  render?: (template: string, locals: object) => unknown;
  [TEMPLATE]?: readonly [folder: string, action: string];
}
