// Whatever a user might export. With `declaration`, the compiler must be able to name each type.
import type { Middleware } from 'koa';
import {
  type Builder,
  channel,
  Controller,
  endpoint,
  events,
  file,
  type Handler,
  html,
  HttpError,
  orion,
  renderErrors,
  requestId,
  type RouteContext,
  view,
  WebSocketController,
} from 'koa-orion';
import { fromExpress, toExpress } from 'koa-orion/express';
import { toFetch } from 'koa-orion/fetch';
import { openapi } from 'koa-orion/openapi';
import Router from 'koa-orion/router';
import { z } from 'zod';

/** The builder that a method gives to its block. */
declare function inside<Args extends unknown[]>(
  method: (...args: Args) => unknown,
): Required<Args> extends [...unknown[], (builder: infer Inner) => unknown] ? Inner : never;
/** Each member by itself, as after `export const { a, b } = value`. */
declare function parts<T>(value: T): { [Key in keyof T]: T[Key] };

declare const app: Builder;
const ok = () => 'ok';
const signIn: Middleware<{ user: { name: string } }> = (_, next) => next();

export const admin = (app: Builder) => app.get('admin', ok);
export const chained = (app: Builder<{ a: 1 }, { b: 2 }, { id: string }>) =>
  app.root(ok).post('a', ok).match('b', ok).ws('c', ok).redirect('d', '/').mount(ok);
export const rest = (app: Builder) =>
  app.resources('a').resource('b').direct('c', ok).static('d', { dir: '.' }).implements('e');
export const widened = (app: Builder) => app.use(signIn);
export const widenedTwice = (app: Builder) => app.use(signIn).use(requestId()).get('me', ok);
export const inScope = inside(app.scope<'orgs/:org{/:page}'>);
export const inNamespace = inside(app.namespace<'id'>);
export const inHost = inside(app.host<':tenant.example.com'>);
export const inHosts = inside(app.subdomain<['www', ':tenant']>);
export const inResources = inside(app.resources<'posts'>);
export const inResource = inside(inResources.resource<'cover'>);
export const inCollection = inside(inResources.collection);
export const inConcern = inside(app.concern);
export const widenedInside = inResources.use(signIn).get('me', ok);

export const routes = orion((app) => app.get('posts/:id', ok));
export const { router, helpers, table, attach, listen, recognize, helpersFor, ws } = routes;
export const record = parts(routes.table[0]!);
export const layers = routes.router.stack;
export const helper = routes.helpers.rootPath;
export const recognition = routes.recognize('GET', '/');
export const recognized = recognition.status === 200 ? parts(recognition) : parts(recognition);
export const server = routes.listen();
export const attachment = routes.attach(server);

export class Missing extends HttpError.of(404) {}
export const Gone = HttpError.of(410);
export const errors = [new Missing(), new Gone()] as const;

const Post = z.object({ id: z.string() });
export const postView = view({ json: (post: { id: string }) => post, html: () => html`<p></p>` });
export const rendering = postView({ id: '1' });
export const markup = html`<p>${1}</p>`;
export const download = file('a.txt');
export const stream = events(['a']);

export const plain = endpoint({ call: ok });
export const full = endpoint({
  params: { path: Post, query: Post, json: Post },
  errors: { Taken: 409 },
  returns: Post,
  call: ({ params }) => params.json,
});
export const signedIn = endpoint.use(signIn);
export const signedInTwice = signedIn.use(requestId());
export const mine = signedIn({ call: ({ ctx }) => ctx.state.user });
export const room = channel({ params: { query: Post }, errors: { Banned: 403 }, onOpen() {} });
export const controller = { plain, full, room, show: (ctx: RouteContext) => file(ctx.path) };

export class Posts extends Controller<{ id: string }> {
  show() {
    return { ctx: this.ctx, params: this.params, routes: this.routes, request: this.request };
  }
  edit() {
    return [this.render('edit'), this.redirect('/')] as const;
  }
}
export class Rooms extends WebSocketController {
  join() {
    return this.socket;
  }
}

export const context = (ctx: RouteContext<{ id: string }>) => ctx;
export const spread = (ctx: RouteContext) => ({ ...ctx });
export const fields = ({ params, routes, routeMeta, router, request, state }: RouteContext) =>
  [params, routes, routeMeta, router, request, state] as const;
export const handlerArguments = (...args: Parameters<Handler>) => args;

export const middleware = [renderErrors(), requestId(), fromExpress(() => {})] as const;
export const forExpress = toExpress(routes);
export const factories = {
  orion,
  endpoint,
  channel,
  view,
  events,
  file,
  html,
  renderErrors,
  requestId,
};
export const adapters = { toExpress, fromExpress, openapi };

export const document = openapi(routes, { title: 'Posts' });
export const documentParts = parts(document);
export const pathItem = document.paths['/posts/{id}']!;
export const operation = pathItem.get!;
export const operationParts = parts(operation);
export const parameter = operation.parameters?.[0];
export const response = operation.responses?.['200'];

export const content = [response?.content, operation.requestBody?.content] as const;
export const mediaType = parts(response!.content!['application/json']!);
export const components = parts(document.components!);

export const inMemory = toFetch(routes);
export const likeFetch: typeof fetch = inMemory;

export const koaRouter = new Router<{ a: 1 }>().get('/', ok);
export const koaRoutes = [koaRouter.routes(), koaRouter.allowedMethods(), koaRouter.stack] as const;
export class OwnRouter extends Router {}

// For a property that is read directly, the compiler may copy the type as we wrote it.
export const ownRouter = routes.router;
export const kind = routes.table[0]!.kind;
export const info = document.info;
export const paths = document.paths;
export const servers = document.servers;
export const security = document.security;
export const tags = document.tags;
export const externalDocs = document.externalDocs;
export const schemes = document.components.securitySchemes;
export const responses = operation.responses;
export const requestBody = operation.requestBody;
export const bodyContent = operation.requestBody!.content;
export const recognizer = routes.recognize;
