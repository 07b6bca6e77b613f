import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import type Koa from 'koa';
import { matchedRequest, staticMatches } from '../../dispatch/precheck.js';
import { isHttpError } from '../../http/http-error.js';
import { WEBSOCKET } from '../../matching/compiled-route.js';
import type { Match } from '../../matching/match-route.js';
import { type Matcher, stopsUpgrade } from '../../matching/matcher.js';
import { RouteRequest } from '../../matching/route-request.js';
import { recordOf, type RouteRecord } from '../../route/record.js';
import { hasConnectRoute, type Internals } from '../internals.js';

export type RequestHeaders = Readonly<Record<string, string | undefined>>;

/** The route that would handle a request, or the status that the router would send instead. */
export type Recognition =
  | {
      /** 200 means that a route matches. Its handler may still send another status. */
      readonly status: 200;
      /** The route that matches. */
      readonly route: RouteRecord;
      /** The decoded params. */
      readonly params: Readonly<Record<string, string>>;
      /** The format that the request asks for, such as `json`. */
      readonly format: string | undefined;
      /** Set only if no route matches. */
      readonly allow?: undefined;
    }
  | {
      /** The status that the router would send. */
      readonly status: 204 | 400 | 404 | 405 | 406 | 415 | 426;
      /** Set only if a route matches. */
      readonly route?: undefined;
      /** Set only if a route matches. */
      readonly params?: undefined;
      /** Set only if a route matches. */
      readonly format?: undefined;
      /** The methods that the path has routes for. */
      readonly allow: readonly string[];
    };

/** A request that was never sent, as the matcher sees it. */
export function mockRequest(
  { matcher, namedRoutes, override }: Internals,
  verb: string,
  url: string,
  headers: RequestHeaders = {},
): RouteRequest {
  const [, scheme, secure, host, path = ''] =
    /^(?:(http|ws)(s?):\/\/([^/?#]*))?([^#]*)/i.exec(url) ?? [];
  const req = new IncomingMessage(Object.assign(new Socket(), { encrypted: Boolean(secure) }));
  req.method = verb.toUpperCase();
  req.url = path.startsWith('/') ? path : `/${path}`;
  req.headers = { host: host ?? 'localhost' };
  for (const [name, value] of Object.entries(headers)) req.headers[name.toLowerCase()] = value;
  // A Content-Type means that the request has a body.
  if (req.headers['content-type']) req.headers['content-length'] ??= '1';
  const isUpgrade =
    req.method === 'WS' ||
    scheme?.toLowerCase() === 'ws' ||
    req.headers.upgrade?.toLowerCase() === 'websocket';
  if (isUpgrade) req.method = 'GET';

  const Application = require('koa') as typeof Koa;
  const app = new Application({ subdomainOffset: namedRoutes.subdomainOffset });
  const ctx = app.createContext(req, new ServerResponse(req)) as Koa.Context;
  if (override.from.includes(ctx.method)) ctx.method = override.inHead(ctx) ?? ctx.method;
  const request = new RouteRequest(ctx, matcher.index);
  if (isUpgrade) request.method = WEBSOCKET;
  return request;
}

export function recognize(internals: Internals, request: RouteRequest): Recognition {
  const { matcher } = internals;
  const notFound = { status: 404, allow: [] } as const;
  // The server listens for CONNECT only if a route lists that method.
  if (request.method === 'CONNECT' && !hasConnectRoute(internals)) return notFound;
  try {
    let match: Match | undefined;
    while ((match = matcher.select(request)) && isDeclined(matcher, match, request)) {
      request.removeCandidate(match.compiled);
    }
    if (!match && request.method === 'OPTIONS') {
      for (const it of staticMatches(matcher, request)) {
        if (isDeclined(matcher, it, request)) request.removeCandidate(it.compiled);
      }
    }
    if (!match) return matcher.refuse(request) ?? notFound;
    if (stopsUpgrade(match, request)) return notFound;
    const { compiled, params, choice } = match;
    return { status: 200, route: recordOf(compiled.route), params, format: choice?.format };
  } catch (error) {
    if (isHttpError(error) && error.status === 400) return { status: 400, allow: [] };
    throw error;
  }
}

export function isDeclined(matcher: Matcher, match: Match, request: RouteRequest): boolean {
  return match.compiled.precheck?.acceptsSync(matchedRequest(matcher, match, request)) === false;
}
