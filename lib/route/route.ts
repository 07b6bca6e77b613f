import { METHODS } from 'node:http';
import type { Context, Next } from 'koa';
import type { Token } from 'path-to-regexp';
import type { RouteMeta } from '../../typings/koa.cjs';
import type { SourceLocation } from '../base/source-location.js';
import type { Constraints } from './constraints/constraints.js';
import type { ErrorFormat } from './error-format.js';
import type { Params } from './fill.js';
import type { OpenApiOption } from './openapi-hints.js';
import type { Pattern } from './pattern.js';

export type KoaMiddleware = (ctx: Context, next: Next) => unknown;

/** What a route serves: `'http'`, `'websocket'`, `'redirect'`, `'mount'` or `'static'`. */
export type RouteKind = Route['kind'];

export interface Target {
  /** The name to display: `posts#show`, or a function's name. */
  readonly label: string;
  /** The value that the app passed. Tools read it to describe endpoints and mounted routers. */
  readonly subject: unknown;
  readonly run: KoaMiddleware;
  /** The handler to call in place of `run`, where the route has no middleware. */
  readonly handler?: KoaMiddleware;
  /** Middleware that the target runs itself, as an endpoint may. */
  readonly middleware?: readonly NamedMiddleware[] | undefined;
  readonly precheck?: Precheck;
}

/** Lets a target decline a request before its middleware runs, so that the routes below get it. */
export interface Precheck {
  accepts(request: MatchedRequest): Promise<boolean>;
  /** For `recognize` and `explain`, which are synchronous. */
  acceptsSync(request: MatchedRequest): boolean;
  /** What `explain` says of a request that was declined. */
  readonly reason: string;
}

/** A request that fits a route, as its target sees it before it runs. */
export interface MatchedRequest {
  readonly ctx: Context;
  /** The normalized path that was matched, without a mount prefix. */
  readonly path: string;
  readonly params: Params;
  /**
   * The routes, in this router and those that the request has been through, that would have taken
   * it first if its path had ended in `to` in place of `from`.
   */
  routesAhead(from: string, to: string): Route[];
}

export interface NamedMiddleware {
  readonly name: string;
  readonly run: KoaMiddleware;
  /** If given, it runs only for the routes that have this param. */
  readonly forParam?: string;
}

/** The key under which a guard describes itself. */
export const GUARD = Symbol.for('koa-orion.guard');

/** Descriptive options from a route and its enclosing blocks. */
export interface Annotations {
  readonly meta: RouteMeta;
  readonly openapi: OpenApiOption | undefined;
  readonly errorFormat: ErrorFormat | undefined;
  readonly isPublic: boolean;
}

export const NO_META: RouteMeta = Object.freeze({});

/** How the links to a signed route are made. */
export interface Signing {
  /** In milliseconds. */
  readonly expiresIn: number | undefined;
}

/** A complete route, after scopes, concerns and resources have been applied. */
export interface Route extends Annotations {
  /** The route's index in the table. */
  readonly order: number;
  readonly kind: 'http' | 'websocket' | 'redirect' | 'mount' | 'static';
  readonly methods: readonly string[];
  readonly path: string;
  readonly pattern: Pattern;
  /** The innermost scope's path. It is an array of tokens if the path has params. */
  readonly basePath: string | readonly Token[];
  readonly constraints: Constraints;
  readonly defaults: Readonly<Params> | undefined;
  readonly middleware: readonly NamedMiddleware[];
  readonly target: Target;
  /** Without `Path` or `Url`. */
  readonly helper: string | undefined;
  /** The params that its helpers fill from the current request. */
  readonly keep: readonly string[];
  readonly signed: Signing | undefined;
  readonly source: SourceLocation;
}

/** How paths compare, for all routes of a router. */
export interface PathRules {
  readonly sensitive: boolean;
  readonly strict: boolean;
}

/** All that runs before a route's handler, in order. A guard that is attached twice runs once. */
export function allMiddlewareOf({ middleware, target }: Route): NamedMiddleware[] {
  return [...middleware, ...(target.middleware ?? [])].filter(
    ({ run }, at, all) => !(GUARD in run) || all.findIndex((it) => it.run === run) === at,
  );
}

export function verbsOf({ kind, methods }: Pick<Route, 'kind' | 'methods'>): string {
  if (kind === 'websocket') return 'WS';
  return methods.length > 9 ? 'ALL' : methods.join('|');
}

export function describeRoute(route: Route): string {
  return `${verbsOf(route)} ${route.path} (${route.source.toString()})`;
}

/** Whether this is a `match` without `via`. */
export function takesEveryMethod({ kind, methods }: Route): boolean {
  return kind === 'http' && methods === METHODS;
}

/** Whether an extension on the URL can be the route's format. Files and mounts keep theirs. */
export function takesExtension({ kind, constraints }: Route): boolean {
  if (kind === 'mount' || kind === 'static') return false;
  return constraints.offers !== undefined || constraints.formats.length > 0;
}

export function hostParamsOf({ hosts }: Constraints): string[] {
  return hosts.flatMap(({ params }) => params);
}
