import { execFile } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http2 from 'node:http2';
import { createRequire } from 'node:module';
import net from 'node:net';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import multer from '@koa/multer';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { expect } from 'chai';
import express from 'express';
import fc from 'fast-check';
import Koa from 'koa';
import { endpoint, keepFile, orion } from 'koa-orion';
import { toExpress } from 'koa-orion/express';
import serverless from 'serverless-http';
import * as v from 'valibot';
import { z } from 'zod';
import { defer, scratchFolder } from '../support/cleanup.js';
import { onEveryHost, serve } from '../support/hosts.js';
import { serveApp, until } from '../support/http.js';

const TYPE = 'multipart/form-data; boundary=X';
const HEADERS = { 'content-type': TYPE, connection: 'keep-alive' };
const field = (name, text) =>
  `--X\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${text}\r\n`;
const file = (name, text, fileType = 'text/plain') =>
  `--X\r\nContent-Disposition: form-data; name="${name}"; filename="${name}.txt"\r\nContent-Type: ${fileType}\r\n\r\n${text}\r\n`;
const formOf = (...parts) => `${parts.join('')}--X--\r\n`;
const requestOf = (path, body, length = body.length) =>
  `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Type: ${TYPE}\r\nContent-Length: ${length}\r\n\r\n${body}`;
const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

let dir;
const useFolder = () => beforeEach(() => void (dir = scratchFolder()));
const stored = () => fs.readdirSync(dir, { recursive: true });
const emptied = () => until(() => fs.readdirSync(dir).length === 0, 'the files to be removed');

const Form = z.object({ a: z.file(), n: z.int().optional() });
const upload = (call, { form = Form, limit = '10mb', ...more } = {}) =>
  endpoint({ params: { form }, uploads: { limit, dir }, call, ...more });
const textOfFile = ({ params }) => params.form.a.text();

function connect(app, text) {
  const socket = net.connect({ port: app.port, host: '127.0.0.1', noDelay: true });
  defer(() => socket.destroy());
  socket.write(text);
  return socket;
}

/** Koa would log Node's error for a request that is cut. */
function quietly(ctx, next) {
  ctx.app.silent = true;
  return next();
}

onEveryHost('an upload to disk', (host) => {
  useFolder();
  const forms = {
    zod: z.object({ a: z.file().min(2_000_000).mime('video/mp4'), n: z.int() }),
    valibot: toStandardJsonSchema(
      v.object({
        a: v.pipe(v.file(), v.minSize(2_000_000), v.mimeType(['video/mp4'])),
        n: v.number(),
      }),
    ),
    arktype: type({ a: 'File', n: 'number' }),
  };
  for (const [library, form] of Object.entries(forms)) {
    it(`is a File to ${library}, and is removed after the response`, async () => {
      const call = async ({ params: { form } }) => [
        form.n,
        form.a.name,
        hashOf(Buffer.from(await form.a.arrayBuffer())),
        stored().length,
      ];
      const app = await host.serve((r) => r.post('x', upload(call, { form })));
      const bytes = randomBytes(2_000_000);
      await app
        .post('/x')
        .attach('a', bytes, 'é.mp4')
        .field('n', '7')
        .expect([7, 'é.mp4', hashOf(bytes), 2]);
      await emptied();
    });
  }

  it('is removed however the request fails', async () => {
    const fail = () => Promise.reject(new Error('Oops'));
    const app = await host.serve((r) => r.post('x', quietly, upload(fail, { limit: 100 })));
    const cases = [
      [500, formOf(file('a', '1'))],
      [400, formOf(file('a', '1'), field('n', 'x'))],
      [400, file('a', '1') + file('b', '1')],
      [400, formOf(file('a', '1'), field(`n${'[a]'.repeat(11)}`, '1'))],
      [413, formOf(file('a', '1'), file('b', 'x'.repeat(100)))],
    ];
    for (const [status, body] of cases) {
      expect((await app.send('POST', '/x', HEADERS, body)).status).to.equal(status);
      await emptied();
    }
  });

  it('is removed when the client leaves in the middle of it', async () => {
    const statuses = [];
    const around = (ctx, next) => next().catch(({ status }) => statuses.push(status));
    const app = await host.serve((r) => r.post('x', quietly, around, upload(textOfFile)));
    const socket = connect(app, requestOf('/x', file('a', 'half'), 9999));
    await until(() => stored().length === 2);
    socket.destroy();
    await until(() => statuses.length > 0);
    expect([statuses, stored()]).to.eql([[400], []]);
  });

  it('is removed when the client leaves before a pipelined response', async () => {
    let calls = 0;
    const endless = () => {
      calls++;
      return new Readable({ read() {} });
    };
    const app = await host.serve((r) => r.post('x', quietly, upload(endless)));
    const socket = connect(app, requestOf('/x', formOf(file('a', '1'))).repeat(2));
    await until(() => calls === 2);
    expect(stored()).to.have.length(4);
    socket.destroy();
    await emptied();
  });

  it('can be streamed back as the response', async () => {
    const echo = ({ params }) => params.form.a.stream();
    const app = await host.serve((r) => r.post('x', upload(echo)));
    const text = randomBytes(1_000_000).toString('hex');
    const response = await app.send('POST', '/x', HEADERS, formOf(file('a', text)));
    expect(hashOf(response.text)).to.equal(hashOf(text));
    await emptied();
  });
});

describe('an endpoint with uploads', () => {
  useFolder();

  it('stores nothing until its guards have passed', async () => {
    const refuse = (ctx) => ctx.throw(401);
    dir = join(dir, 'made', 'later');
    const app = await serve((r) => {
      r.post('closed', refuse, upload(textOfFile));
      r.post('open', upload(textOfFile));
    });
    const send = (path) => app.send('POST', path, HEADERS, formOf(file('a', '1')));
    expect([(await send('/closed')).status, fs.existsSync(dir)]).to.eql([401, false]);
    expect([(await send('/open')).text, fs.existsSync(dir)]).to.eql(['1', true]);
  });

  it('lets no other user read the files', async () => {
    const modes = () => stored().map((name) => fs.statSync(join(dir, name)).mode & 0o777);
    const app = await serve((r) => r.post('x', upload(modes)));
    expect((await app.send('POST', '/x', HEADERS, formOf(file('a', '1')))).json).to.eql([
      0o700, 0o600,
    ]);
  });

  it('counts the files towards limit and the fields towards bodyLimit', async () => {
    const options = { form: z.unknown(), limit: 1000, bodyLimit: 10 };
    const app = await serve((r) =>
      r.post(
        'x',
        upload(() => 'ok', options),
      ),
    );
    const form = (files, fields) =>
      formOf(
        file('a', 'a'.repeat(500)),
        field('n', '1'.repeat(fields)),
        file('b', 'b'.repeat(files - 500)),
      );
    const cases = [
      [form(1000, 10), 'ok'],
      [form(1001, 10), 'The upload is larger than 1000 bytes'],
      [form(1000, 11), 'The fields of the form are larger than 10 bytes'],
      [
        '-'.repeat(2 ** 20) + form(500, 1),
        'The form has more than 1048576 bytes outside its fields',
      ],
    ];
    for (const [body, text] of cases) {
      for (const [coding, sent] of [
        ['identity', body],
        ['identity', [body]],
        ['gzip', gzipSync(body)],
        ['br', brotliCompressSync(body)],
      ]) {
        const headers = { ...HEADERS, 'content-encoding': coding };
        expect((await app.send('POST', '/x', headers, sent)).text, coding).to.equal(text);
      }
    }
    await app.post('/x').send('n=123456789').expect(413);
    await emptied();
  });

  it('refuses a length that is too large before the body is sent', async () => {
    const app = await serve((r) => r.post('x', quietly, upload(textOfFile)));
    const [response] = await once(connect(app, requestOf('/x', '', 2 ** 40)), 'data');
    expect(String(response)).to.match(/^HTTP\/1.1 413/);
  });

  it('reads the same as in memory, wherever the chunks end', async () => {
    const call = async ({ params }) => {
      const show = async ([name, it]) => [name, it.text ? [it.size, await it.text()] : it];
      return Promise.all(Object.entries(params.form).map(show));
    };
    const app = await serve((r) => {
      r.post('disk', upload(call, { form: z.unknown() }));
      r.post('memory', endpoint({ params: { form: z.unknown() }, call }));
    });
    const content = fc.string({ unit: fc.constantFrom('a', '\r\n', '-', '\r\n--Y'), maxLength: 6 });
    const parts = fc.array(fc.tuple(fc.constantFrom(file, field), content), { maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(parts, fc.integer({ min: 1, max: 90 }), async (all, step) => {
        const body = formOf(...all.map(([part, text], at) => part(`p${at}`, text)));
        const chunks = body.match(new RegExp(`[^]{1,${step}}`, 'g'));
        const { json } = await app.send('POST', '/memory', HEADERS, body);
        expect((await app.send('POST', '/disk', HEADERS, chunks)).json).to.eql(json);
      }),
      { seed: Number(process.env.SEED ?? 2026), numRuns: 100 },
    );
    await emptied();
  });

  it('responds to any broken form, and leaves nothing behind', async () => {
    const app = await serve((r) =>
      r.post(
        'x',
        upload(() => 'ok', { form: z.unknown() }),
      ),
    );
    const atoms = ['--X', '\r\n--X', '--', '\r\n', '\r\n\r\n', 'a', file('a', '1'), '\r\n--X--'];
    await fc.assert(
      fc.asyncProperty(fc.array(fc.constantFrom(...atoms), { minLength: 1 }), async (chunks) => {
        expect((await app.send('POST', '/x', HEADERS, chunks)).status).to.be.oneOf([200, 400]);
      }),
      { seed: Number(process.env.SEED ?? 2026), numRuns: 200 },
    );
    await emptied();
  });

  it('reads a small JSON file as the object that the schema wants', async () => {
    const form = z.object({ meta: z.object({ n: z.string() }) });
    const app = await serve((r) =>
      r.post(
        'x',
        upload(({ params }) => params.form, { form, bodyLimit: 20 }),
      ),
    );
    const send = (n) =>
      app.send('POST', '/x', HEADERS, formOf(file('meta', `{"n":"${n}"}`, 'application/json')));
    expect((await send('a')).json).to.eql({ meta: { n: 'a' } });
    expect((await send('a'.repeat(20))).status).to.equal(400);
  });

  it('stops storing when middleware responds without waiting for it', async () => {
    const impatient = async (ctx, next) => {
      next().catch(() => {});
      await until(() => stored().length === 2);
      ctx.status = 408;
    };
    const app = await serve((r) => r.post('x', quietly, impatient, upload(textOfFile)));
    await once(connect(app, requestOf('/x', file('a', 'half'), 9999)), 'data');
    await emptied();
  });

  it('works over HTTP/2, where a client cancels one stream', async () => {
    const routes = orion((r) => r.post('x', quietly, upload(textOfFile)));
    const server = http2.createServer(new Koa().use(routes).callback());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
    defer(() => server.close());
    defer(() => client.destroy());
    const post = () => client.request({ ':method': 'POST', ':path': '/x', 'content-type': TYPE });
    expect(
      (
        await post()
          .end(formOf(file('a', '1')))
          .toArray()
      ).join(''),
    ).to.equal('1');
    await emptied();
    const cancelled = post();
    cancelled.write(file('a', 'half'));
    await until(() => stored().length === 2);
    cancelled.close(http2.constants.NGHTTP2_CANCEL);
    await emptied();
  });

  it('works where the body is buffered before it', async () => {
    const routes = orion((r) => r.post('x', upload(textOfFile)));
    const body = formOf(file('a', '1'));
    const app = await serveApp(express().use(express.raw({ type: '*/*' }), toExpress(routes)));
    expect((await app.send('POST', '/x', HEADERS, body)).text).to.equal('1');
    const lambda = serverless(new Koa().use(routes));
    const event = { httpMethod: 'POST', path: '/x', headers: { 'content-type': TYPE }, body };
    expect((await lambda(event, {})).body).to.equal('1');
    await emptied();
  });

  it('warns when upload middleware has taken its files', async () => {
    const app = await serve((r) => r.post('x', multer().any(), upload(textOfFile, { limit: 5 })));
    const send = (text) => app.send('POST', '/x', HEADERS, formOf(file('a', text)));
    const [[warning], response] = await Promise.all([once(process, 'warning'), send('1')]);
    expect(warning.message).to.include('multer');
    expect([response.status, (await send('123456')).status]).to.eql([400, 413]);
  });

  it('responds with 507 and reports the cause when a file cannot grow', async () => {
    const script = `
      const Koa = require('koa');
      const { endpoint, orion } = require('koa-orion');
      const { z } = require('zod');
      const uploads = { limit: '1gb', dir: process.argv[1] };
      const target = endpoint({ params: { form: z.unknown() }, uploads, call() {} });
      const app = new Koa().use(orion((r) => r.post('x', target)));
      app.on('error', (error) => error.expose || console.log(error.code));
      const server = app.listen(0, '127.0.0.1', async () => {
        const body = new FormData();
        body.append('a', new Blob([Buffer.alloc(300_000)]));
        const url = 'http://127.0.0.1:' + server.address().port + '/x';
        const response = await fetch(url, { method: 'POST', body });
        console.log(response.status, await response.text(), fs.readdirSync(uploads.dir));
        process.exit();
      });`;
    const command = ['-c', 'ulimit -f 100 && exec "$@"', 'sh', process.execPath, '-e', script, dir];
    const { stdout } = await promisify(execFile)('sh', command);
    expect(stdout).to.equal('EFBIG\n507 The server has no disk space for the upload []\n');
  });

  it('checks its options at start-up', () => {
    const define = (uploads) => () => upload(textOfFile, { uploads });
    expect(define({})).to.throw('uploads.limit is a number of bytes');
    expect(define({ limit: '2 gigs' })).to.throw("Got '2 gigs'");
    expect(define({ limit: 1, dirs: 'a' })).to.throw("Did you mean 'dir'?");
    expect(define({ limit: 1, dir: 1 })).to.throw("uploads.dir must be a folder's path");
    expect(define('2gb')).to.throw('{ limit: … }');
  });

  it('understands the usual ways to write a size', async () => {
    const sizes = {
      '10M': 10 << 20,
      '10MiB': 10 << 20,
      '1.5 gb': 3 << 29,
      '2K': 2048,
      '9 bytes': 9,
    };
    for (const [limit, bytes] of Object.entries(sizes)) {
      const app = await serve((r) => r.post('x', quietly, upload(textOfFile, { limit })));
      const [response] = await once(connect(app, requestOf('/x', '', 2 ** 40)), 'data');
      expect(String(response)).to.include(`larger than ${bytes} bytes`);
    }
    for (const limit of ['1,5mb', '10 mbit', '-1kb', '0', '', 'mb', NaN, null]) {
      expect(() => upload(textOfFile, { limit }), String(limit)).to.throw('uploads.limit');
    }
  });
});

describe('keepFile', () => {
  useFolder();
  const post = async (call) => {
    const app = await serve((r) => r.post('x', upload(call)));
    const response = await app.send('POST', '/x', HEADERS, formOf(file('a', 'content')));
    await emptied();
    expect(app.errors).to.eql([]);
    return response;
  };

  it('keeps the stored file itself, with the permissions of any new file', async () => {
    const folder = scratchFolder();
    const [kept, second, plain] = ['new/kept', 'second', 'plain'].map((it) => join(folder, it));
    fs.writeFileSync(plain, '');
    fs.writeFileSync(second, 'old');
    const { json } = await post(async ({ params }) => {
      await keepFile(params.form.a, kept);
      await keepFile(params.form.a, second);
      return [fs.statSync(join(dir, stored()[1])).ino, await params.form.a.text()];
    });
    expect(json).to.eql([fs.statSync(kept).ino, 'content']);
    expect(fs.statSync(second).ino).not.to.equal(json[0]);
    for (const path of [kept, second]) {
      expect(fs.readFileSync(path, 'utf8')).to.equal('content');
      expect(fs.statSync(path).mode).to.equal(fs.statSync(plain).mode);
    }
  });

  it('copies to another file system', async function () {
    const other = fs.statSync('/dev/shm', { throwIfNoEntry: false });
    if (!other || other.dev === fs.statSync(dir).dev) this.skip();
    const folder = fs.mkdtempSync('/dev/shm/orion-');
    defer(() => fs.rmSync(folder, { recursive: true }));
    await post(({ params }) => keepFile(params.form.a, join(folder, 'a')));
    expect(fs.readdirSync(folder)).to.eql(['a']);
    expect(fs.readFileSync(join(folder, 'a'), 'utf8')).to.equal('content');
  });

  it('writes a file that is in memory, and leaves nothing if it fails', async () => {
    await keepFile(new File(['small'], 'a'), join(dir, 'in', 'a'));
    expect(fs.readFileSync(join(dir, 'in', 'a'), 'utf8')).to.equal('small');
    const error = await keepFile(new File([], 'a'), join(dir, 'in')).catch((it) => it);
    expect([error.code, fs.readdirSync(dir)]).to.eql(['EISDIR', ['in']]);
  });

  it('finishes though the response ends first, but cannot start after that', async () => {
    const path = join(scratchFolder(), 'a');
    let late;
    let keeping;
    await post(({ params }) => {
      late = params.form.a;
      keeping = keepFile(late, path);
      return 'ok';
    });
    await keeping;
    expect(fs.readFileSync(path, 'utf8')).to.equal('content');
    const error = await keepFile(late, path).catch((it) => it);
    expect(error.message).to.include('before the response ends');
  });

  it('still works in a handler whose client has left', async () => {
    const path = join(scratchFolder(), 'a');
    const call = async ({ params, ctx }) => {
      socket.destroy();
      await once(ctx.req.socket, 'close');
      await turn();
      await keepFile(params.form.a, path);
    };
    const app = await serve((r) => r.post('x', quietly, upload(call)));
    const socket = connect(app, requestOf('/x', formOf(file('a', 'content'))));
    await until(() => fs.existsSync(path) || app.errors.length > 0);
    expect(app.errors).to.eql([]);
    await emptied();
  });
});

// Sending this much would take too long, so the File is made from a sparse file.
describe('an uploaded file of more than 4 GiB', () => {
  useFolder();
  const { fileMakerFor } = createRequire(import.meta.url)(
    '../../dist/http/body/uploads/disk-file.js',
  );

  for (const size of [2 ** 31 + 10, 2 ** 32, 5 * 2 ** 30 + 10]) {
    it(`has the right size and content at ${size} bytes`, async () => {
      const path = join(dir, 'sparse');
      const fd = fs.openSync(path, 'w');
      fs.writeSync(fd, 'start', 0);
      fs.writeSync(fd, 'end', size - 3);
      fs.closeSync(fd);
      const huge = (await fileMakerFor(path, size))('a.mp4', 'video/mp4');
      expect(huge).to.include({ size, name: 'a.mp4', type: 'video/mp4' });
      expect(z.file().min(size).max(size).safeParse(huge).success).to.equal(true);
      expect(await huge.slice(0, 5).text()).to.equal('start');
      expect(await huge.slice(-3).text()).to.equal('end');
      expect(
        await new Response(
          huge
            .slice(size - 4)
            .slice(1, 3)
            .stream(),
        ).text(),
      ).to.equal('en');
      expect(await huge.slice(size).text()).to.equal('');
      const copy = async () => {
        const blob = new Blob([huge]);
        return blob.size === size ? 'whole' : blob.text();
      };
      const outcome = await copy().catch(() => 'refused');
      expect(outcome).to.be.oneOf(['whole', 'refused']);
    });
  }
});
