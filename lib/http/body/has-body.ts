import type { IncomingMessage } from 'node:http';
import type { Http2ServerRequest } from 'node:http2';

// Node 20 drops headers after this many names and values. It still reads the body, even if
// `Content-Length` was dropped.
const MAX_RAW_HEADERS = 2000;

export function hasBody(req: IncomingMessage | Http2ServerRequest): boolean {
  const length = req.headers['content-length'];
  if (length !== undefined) return Number(length) > 0;
  // HTTP/2 frames a body without either header.
  if (req.httpVersionMajor >= 2 && 'stream' in req) return !req.stream.endAfterHeaders;
  return req.headers['transfer-encoding'] !== undefined || req.rawHeaders.length >= MAX_RAW_HEADERS;
}
