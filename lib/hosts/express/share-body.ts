import { STATUS_CODES } from 'node:http';
import type { Context } from 'koa';
import { isConsumed } from '../../http/body/bytes.js';
import { adoptBody, type ParsedRequest } from '../../http/body/read.js';

/** A body that was read on Koa's side is gone from the stream, so Express gets it parsed. */
export function shareBody({ req, request }: Context): void {
  const { body } = request as ParsedRequest;
  // Express 4's parsers read the stream again unless they find `_body`.
  if (body !== undefined && isConsumed(req)) Object.assign(req, { body, _body: true });
}

/** Shows Express middleware the body, and returns the way to take over what it made of it. */
export function exposeBody(ctx: Context): () => void {
  const [req, request] = [ctx.req as ParsedRequest, ctx.request as ParsedRequest];
  const { body } = request;
  if (body !== undefined) req.body = body;
  shareBody(ctx);
  // A Lambda adapter leaves the raw bytes here, and Koa's parsers would take them for a parsed body.
  const raw = Buffer.isBuffer(req.body) ? req.body : undefined;
  return () => {
    if (body !== undefined) request.body = req.body;
    else if (req.body !== raw || isConsumed(ctx.req)) adoptBody(ctx);
  };
}

/** Koa writes a status's text down with it. Express does not, and would send `404 Created`. */
export function forgetStatusText({ req, res }: Context): void {
  if (req.httpVersionMajor > 1 || res.headersSent) return;
  if (res.statusMessage === STATUS_CODES[res.statusCode]) res.statusMessage = '';
}
