import { STATUS_CODES } from 'node:http';
import type { Context } from 'koa';
import { isConsumed } from '../../http/body/bytes.js';
import { adoptBody, type ParsedRequest } from '../../http/body/read.js';

/** If Koa has already read the request stream, gives Express the parsed body. */
export function shareBody({ req, request }: Context): void {
  const { body } = request as ParsedRequest;
  // Express 4's parsers read the stream again unless they find `_body`.
  if (body !== undefined && isConsumed(req)) Object.assign(req, { body, _body: true });
}

/**
 * Copies Koa's parsed body to `req.body`. Returns a function that copies the middleware's result
 * back to Koa.
 */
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

/**
 * Koa sets the status text together with the status. Express does not, and would send
 * `404 Created`.
 */
export function clearStatusText({ req, res }: Context): void {
  if (req.httpVersionMajor > 1 || res.headersSent) return;
  if (res.statusMessage === STATUS_CODES[res.statusCode]) res.statusMessage = '';
}
