import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import { orion } from 'koa-orion';
import { defer } from '../support/cleanup.js';
import { koaHosts, onEveryHost } from '../support/hosts.js';
import { until } from '../support/http.js';

// Responses that are read as they come. `serve(draw)` gives an app with `open(path, headers, method)`,
// and with `errors`, which also has those that came too late for Express's error handler.

/** Runs a suite on every host over HTTP/1.1, and on Koa over HTTP/2, which Express does not speak. */
export function onEveryProtocol(subject, suite) {
  onEveryHost(subject, (host) => suite({ serve: overHttp1(host) }));
  for (const host of koaHosts) {
    describe(`${subject}, on ${host.name} over HTTP/2`, () => suite({ serve: overHttp2(host) }));
  }
}

const overHttp1 = (host) => async (draw, options) => {
  const hearLateErrors = (ctx, next) => {
    ctx.app.onerror = (error) => app.errors.push(error);
    return next();
  };
  const app = await host.serve((r) => draw(host.express ? r.use(hearLateErrors) : r), options);
  return withOpen({ errors: app.errors, port: app.port }, (path, headers, method) => {
    const target = { host: '127.0.0.1', port: app.port, agent: false };
    const request = http.request({ ...target, path, headers, method }).end();
    request.on('error', () => {});
    const answer = async () => {
      const [body] = await once(request, 'response');
      return { status: body.statusCode, message: body.statusMessage, headers: body.headers, body };
    };
    return { answer, leave: () => request.destroy() };
  });
};

/** Koa 2 answers no HEAD at all over HTTP/2. */
async function endHead(ctx, next) {
  await next();
  if (ctx.method === 'HEAD') ctx.res.end();
}

const overHttp2 = (host) => async (draw, options) => {
  const errors = [];
  const koa = new host.Koa().on('error', (error) => errors.push(error));
  if (host.name === 'Koa 2') koa.use(endHead);
  koa.use(orion(draw, options));
  const server = http2.createServer(koa.callback()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
  defer(() => {
    client.destroy();
    return server.close();
  });
  return withOpen({ errors }, (path, headers, method) => {
    const body = client.request({ ':path': path, ':method': method, ...headers });
    body.on('error', () => {});
    const answer = async () => {
      const [headers] = await once(body, 'response');
      return { status: headers[':status'], headers, body };
    };
    return { answer, leave: () => body.close(http2.constants.NGHTTP2_CANCEL) };
  });
};

function withOpen(app, send) {
  const request = (path, headers = {}, method = 'GET') => send(path, headers, method);
  const open = async (...args) => {
    const { answer, leave } = request(...args);
    const { body, ...head } = await answer();
    let text = '';
    const ending = new Promise((resolve) => {
      body.on('end', () => resolve(body.rstCode ? 'cut' : 'whole'));
      body.on('error', () => resolve('cut'));
    });
    let isReading = false;
    const read = () => {
      if (!isReading) body.setEncoding('utf8').on('data', (chunk) => (text += chunk));
      isReading = true;
    };
    return {
      ...head,
      leave,
      /** Reads until the text so far matches. */
      sees: (pattern) => {
        read();
        return until(() => pattern.test(text), String(pattern));
      },
      /** Reads to the end, which is 'whole' or 'cut'. */
      rest: async () => {
        read();
        return { ending: await ending, text };
      },
    };
  };
  const fetch = async (...args) => {
    const response = await open(...args);
    return { ...response, ...(await response.rest()) };
  };
  return { ...app, request, open, fetch };
}
