import { IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Writable } from 'node:stream';
import type { Request, Response } from 'express';
import type { Context } from 'koa';
import { mountPrefix } from '../../route/mount-prefix.js';
import { addExpressMethods, addImplicitHeader } from './express-methods.js';
import { inheritSettings } from './inherit-settings.js';

/**
 * Adds the properties that Express puts on Node's request and response. Returns a function that
 * undoes the changes that apply only to this handler.
 */
export function extendRequest(ctx: Context, handler: object): () => void {
  const [req, res] = [ctx.req as Request, ctx.res as Response];
  const isApp = 'handle' in handler && 'set' in handler;
  if (isApp && !(ctx.req instanceof IncomingMessage)) {
    throw new TypeError('An Express app cannot serve a request of node:http2.');
  }
  if (!('res' in req && 'locals' in res)) extendForKoa(ctx, req, res);
  const restoreSettings = isApp ? inheritFromKoa(ctx, req) : undefined;

  const { baseUrl, next } = req;
  const prototypes = [req, res].map((it) => [it, Object.getPrototypeOf(it) as object] as const);
  req.params = (ctx.params ?? {}) as Request['params'];
  req.baseUrl = mountPrefix(ctx.originalUrl, ctx.url, ctx.mountPath) || baseUrl;
  return () => {
    // An Express app sets its own prototypes, and expects its parent to restore them.
    for (const [it, prototype] of prototypes) Object.setPrototypeOf(it, prototype);
    restoreSettings?.();
    req.baseUrl = baseUrl;
    // Under Koa there is no earlier `req.next`. Keep the handler's, because a late `res.sendFile`
    // needs it.
    if (next) req.next = next;
  };
}

function extendForKoa(ctx: Context, req: Request, res: Response): void {
  addExpressMethods(req, res);
  addImplicitHeader(res);
  Object.assign(req, { res, originalUrl: ctx.originalUrl, baseUrl: '' });
  // A Lambda adapter's response has only a stand-in for the request.
  if (res.req !== req) res.req = req;
  Object.defineProperty(res, 'locals', {
    configurable: true,
    enumerable: true,
    get: () => ctx.state,
    set: (state: Context['state']) => (ctx.state = state),
  });
  inheritSettings(req, ctx);
  if ('websocket' in ctx && !res.socket) discardOutput(res);
}

function inheritFromKoa({ host }: Context, req: Request): () => void {
  const { ip, ips, protocol, hostname, subdomains, query } = req;
  return inheritSettings(req, { ip, ips, protocol, host, hostname, subdomains, query });
}

/**
 * Under `koa-websocket` the response has no socket, so a guard's error response would never finish.
 */
function discardOutput(res: ServerResponse): void {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  res.assignSocket(nowhere as Socket);
  nowhere.on('drain', () => res.emit('drain'));
  res.once('finish', () => nowhere.destroy());
  res.req.socket.once('close', () => nowhere.destroy());
}
