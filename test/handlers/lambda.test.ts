import { readFileSync } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import serverlessExpress from '@codegenie/serverless-express';
import { expect } from 'chai';
import { endpoint, events, file, orion } from 'koa-orion';
import { toExpress } from 'koa-orion/express';
import serverlessHttp from 'serverless-http';
import { z } from 'zod';
import { expressHosts, koaHosts } from '../support/hosts.js';
import { until } from '../support/http.js';

const LARGE_FILE = 'node_modules/swagger-ui-dist/swagger-ui-bundle.js';

const adapters = {
  'serverless-express': (app) => serverlessExpress({ app, logSettings: { level: 'none' } }),
  'serverless-http': (app) => serverlessHttp(app),
};

/** An event of API Gateway's HTTP API. */
const eventFor = (path, { method = 'GET', headers = {}, body } = {}) => ({
  version: '2.0',
  rawPath: path,
  rawQueryString: '',
  headers: { host: 'example.com', ...headers },
  requestContext: { http: { method, path, sourceIp: '192.0.2.1' } },
  body,
  isBase64Encoded: false,
});

function appOn({ Koa, express }, routes) {
  if (express) return express().set('env', 'test').use(toExpress(routes));
  return Object.assign(new Koa(), { silent: true }).use(routes);
}

const quiet = (ctx, next) => {
  ctx.app.silent = true;
  return next();
};

for (const [adapter, adapt] of Object.entries(adapters)) {
  for (const host of [...koaHosts, ...expressHosts]) {
    describe(`a response through ${adapter}, on ${host.name}`, () => {
      async function invoke(handler, request) {
        const routes = orion((r) => r.use(quiet).get('x', handler).post('x', handler));
        const result = await adapt(appOn(host, routes))(eventFor('/x', request), {});
        const text = Buffer.from(result.body, result.isBase64Encoded ? 'base64' : 'utf8');
        return [result.statusCode, text.toString()];
      }

      const bodies = {
        'a stream': () => Readable.from(['a', 'é']),
        'a stream at ctx.body': (ctx) => void (ctx.body = Readable.from(['a', 'é'])),
        'a Response': () => new Response('aé'),
        'a Blob': () => new Blob(['a', 'é']),
        'a generator': async function* () {
          yield 'a';
          yield await setImmediate('é');
        },
        'what is written to ctx.res': (ctx) => void ctx.res.write('aé'),
      };
      for (const [name, handler] of Object.entries(bodies)) {
        it(`may be ${name}`, async () => {
          expect(await invoke(handler)).to.eql([200, 'aé']);
        });
      }

      it('may be a large file, or a range of it', async () => {
        const content = readFileSync(LARGE_FILE);
        const [status, text] = await invoke(() => file(LARGE_FILE));
        expect([status, text === content.toString()]).to.eql([200, true]);
        const part = await invoke(() => file(LARGE_FILE), { headers: { range: 'bytes=2-9' } });
        expect(part).to.eql([206, content.toString('utf8', 2, 10)]);
      });

      it('may be events that end', async () => {
        const answer = await invoke(() => events(['a', 'b']));
        expect(answer).to.eql([200, ':\n\ndata: a\n\ndata: b\n\n']);
      });

      it('may come from a request body', async () => {
        const echo = endpoint({ params: { json: z.unknown() }, call: ({ params }) => params });
        const headers = { 'content-type': 'application/json' };
        const [status, text] = await invoke(echo, { method: 'POST', headers, body: '{"a":"é"}' });
        expect(status).to.equal(200);
        expect(text).to.include('"a":"é"');
      });

      it('destroys the stream of a HEAD', async () => {
        const source = new PassThrough();
        source.write('a');
        expect(await invoke(() => source, { method: 'HEAD' })).to.eql([200, '']);
        await until(() => source.destroyed);
      });

      it('is a 500 if its stream fails at the start', async () => {
        const [status] = await invoke(() => new PassThrough().destroy(new Error('Broken')));
        expect(status).to.equal(500);
      });

      it('fails the invocation if its stream fails later', async () => {
        async function* failing(ctx) {
          yield 'half';
          await until(() => ctx.headerSent);
          throw new Error('Broken');
        }
        const outcome = await invoke(failing).catch(() => 'rejected');
        expect(outcome).to.eql(adapter === 'serverless-http' ? 'rejected' : [500, '']);
      });
    });
  }
}
