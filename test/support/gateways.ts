import { once } from 'node:events';
import http2 from 'node:http2';
import { Readable } from 'node:stream';
import serverlessExpress from '@codegenie/serverless-express';
import { toFetch } from 'koa-orion/fetch';
import serverlessHttp from 'serverless-http';
import { defer } from './cleanup.js';

// The tests speak HTTP/1.1. A gateway takes a Koa app, and returns a request listener that passes
// each request to the app in another way, as a proxy or AWS's API Gateway does.

export const GATEWAYS = {
  'HTTP/2': overHttp2,
  'serverless-express': (app) =>
    overLambda(serverlessExpress({ app, binarySettings: { isBinary: () => true } })),
  'serverless-http': (app) => overLambda(serverlessHttp(app, { binary: true })),
  toFetch: overFetch,
};

const CONNECTION_HEADERS = ['connection', 'keep-alive', 'transfer-encoding'];

function endToEnd(headers) {
  return Object.fromEntries(
    Object.entries(headers).filter(
      ([name]) => !CONNECTION_HEADERS.includes(name) && !name.startsWith(':'),
    ),
  );
}

const hasBody = ({ headers }) => 'transfer-encoding' in headers || headers['content-length'] > 0;

/** Cuts the response, after what was written has gone out. */
const cut = (res) => res.socket?.end(() => res.destroy());

async function overHttp2(app) {
  const server = http2.createServer(app.callback()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const session = http2.connect(`http://127.0.0.1:${server.address().port}`);
  defer(() => {
    session.destroy();
    server.close();
  });
  return (req, res) => {
    const { host, ...headers } = endToEnd(req.headers);
    const leaving = new AbortController();
    const stream = session.request(
      { ...headers, ':method': req.method, ':path': req.url, ':authority': host },
      { endStream: !hasBody(req), signal: leaving.signal },
    );
    if (hasBody(req)) req.pipe(stream);
    stream.on('response', (head) => {
      res.writeHead(head[':status'], endToEnd(head)).flushHeaders();
      stream.pipe(res, { end: false });
    });
    stream.on('end', () => (stream.rstCode || !res.headersSent ? cut(res) : res.end()));
    stream.on('error', () => cut(res));
    whenClosed(req, res, () => leaving.abort());
  };
}

/** Uses version 2.0 of API Gateway's payload format. */
function overLambda(handler) {
  const invoke = async (req, res) => {
    const [, rawPath, rawQueryString] = /^([^?]*)\??(.*)$/.exec(req.url);
    const { cookie, ...headers } = endToEnd(req.headers);
    const event = {
      version: '2.0',
      rawPath,
      rawQueryString,
      headers,
      cookies: cookie?.split('; '),
      body: Buffer.concat(await req.toArray()).toString('base64'),
      isBase64Encoded: true,
      requestContext: { http: { method: req.method, sourceIp: req.socket.remoteAddress } },
    };
    const result = await handler(event, {});
    if (result.cookies) res.setHeader('Set-Cookie', result.cookies);
    res.writeHead(result.statusCode, endToEnd(result.headers));
    res.end(Buffer.from(result.body, result.isBase64Encoded ? 'base64' : 'utf8'));
  };
  return (req, res) => invoke(req, res).catch(() => cut(res));
}

function overFetch(app) {
  const fetch = toFetch(app);
  const forward = async (req, res) => {
    const leaving = new AbortController();
    whenClosed(req, res, () => leaving.abort());
    const response = await fetch(req.url, {
      method: req.method,
      headers: req.headers,
      body: hasBody(req) ? req.iterator({ destroyOnReturn: false }) : undefined,
      duplex: 'half',
      signal: leaving.signal,
    });
    res.writeHead(response.status, response.statusText, [...response.headers].flat());
    res.flushHeaders();
    Readable.from(response.body ?? [], { objectMode: false })
      .on('error', () => cut(res))
      .pipe(res);
  };
  return (req, res) => forward(req, res).catch(() => cut(res));
}

/** A pipelined response that is still in the queue has no `close` event, so watch the connection. */
function whenClosed({ socket }, res, done) {
  socket.setMaxListeners(0).once('close', done);
  res.once('finish', () => socket.off('close', done));
}
