import type { Context } from 'koa';
import { bypassesKoa } from './default-status.js';
import { hasExplicitStatus } from './koa-private.js';

// These headers describe a body, and would be wrong for an error page that replaces it.
const STALE_HEADERS = [
  'Content-Disposition',
  'Content-Encoding',
  'Content-Language',
  'Content-Range',
  'ETag',
  'Expires',
  'Last-Modified',
  'Location',
];

/** Whether anyone has chosen a status. Koa starts every response at 404. */
export function hasStatus(ctx: Context): boolean {
  return hasExplicitStatus(ctx) || ctx.response.status !== 404;
}

export function hasResponseBody({ response: { body } }: Context): boolean {
  return body !== undefined && body !== null;
}

/** Whether the app has bypassed Koa or has already sent the headers. */
export function isTakenOver(ctx: Context): boolean {
  return bypassesKoa(ctx) || ctx.res.headersSent;
}

/** Whether more can be sent. `ctx.writable` turns true again once an HTTP/2 client has left. */
export function isOpen(ctx: Context): boolean {
  return ctx.writable && !ctx.req.socket.destroyed;
}

export function removeBodyHeaders({ response }: Context): void {
  for (const name of STALE_HEADERS) response.remove(name);
  if (!/no-store/.test(String(response.get('Cache-Control')))) response.remove('Cache-Control');
}
