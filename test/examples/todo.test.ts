import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import openapiTypes, { astToString } from 'openapi-typescript';
import pg from 'pg';
import { defer, scratchFolder } from '../support/cleanup.js';
import { until } from '../support/http.js';
import { launchExample, node, ORION, TSX } from '../support/processes.js';
import { COMPILERS, project, tsconfig } from '../support/project.js';
import { connect } from '../support/sockets.js';

// With this set, the tests make and drop a database of their own on that server.
const SERVER = process.env.TEST_DATABASE_URL;

async function onServer(sql) {
  const client = new pg.Client(SERVER);
  await client.connect();
  return client.query(sql).finally(() => client.end());
}

/** Opens the event stream, and leaves it unread. */
async function follow({ port }) {
  const request = http.get({ host: '127.0.0.1', port, path: '/items/feed' });
  defer(() => request.destroy());
  const [response] = await once(request, 'response');
  expect(response.headers['content-type']).to.match(/^text\/event-stream/);
  return response.setEncoding('utf8');
}

const changesIn = (text) => [...text.matchAll(/^data: (.*)\n/gm)].map(([, it]) => JSON.parse(it));

describe(`the Todo API, on ${SERVER ? 'a PostgreSQL server' : 'PGlite'}`, function () {
  this.timeout(120_000);
  const database = `todo_test_${process.pid}`;
  const env = { DATABASE_URL: SERVER ? new URL(`/${database}`, SERVER).href : '' };
  let api;
  const add = async (content) => (await api.post('/items').send({ content }).expect(201)).body.item;
  const dbCommand = (name) =>
    node([...TSX, 'examples/todo/db/command.ts', name], { env: { ...process.env, ...env } });

  before(async () => {
    env.DATA_DIR = mkdtempSync(join(tmpdir(), 'orion-todo-'));
    if (SERVER) await onServer(`create database ${database} encoding 'UTF8' template template0`);
    api = await launchExample('todo', env);
  });

  after(async () => {
    await api?.stop();
    rmSync(env.DATA_DIR, { recursive: true });
    if (SERVER) await onServer(`drop database ${database} with (force)`);
  });

  it('creates, lists and shows, also for plain curl -d', async () => {
    const { body } = await api
      .post('/items')
      .type('form')
      .send('{"content":"a+b"}')
      .expect(201)
      .expect('Location', '/items/1');
    expect(body).to.eql({
      item: {
        id: 1,
        completed: false,
        content: 'a+b',
        createdAt: body.item.createdAt,
        updatedAt: null,
      },
    });
    expect(Date.parse(body.item.createdAt)).to.be.closeTo(Date.now(), 60_000);
    const second = await add("'); drop table items; -- ☕😀");
    await api.get('/items').expect({ items: [body.item, second] });
    await api.get('/items/1').expect(body);
    await api.get('/items/999').expect(404, {
      error: { name: 'Item Not Found', message: 'No item 999', code: 404, payload: { id: 999 } },
    });
    await api.get('/items/999').accept('text').expect(404, '404 Item Not Found — No item 999');
  });

  it('updates only when something changes, and keeps id order', async () => {
    const { body } = await api.patch('/items/1').send({ completed: true }).expect(200);
    expect(body.item).to.include({ completed: true, content: 'a+b' });
    expect(body.item.updatedAt >= body.item.createdAt).to.equal(true);
    for (const same of [undefined, {}, { other: 1 }, { completed: true, content: 'a+b' }]) {
      await api
        .patch('/items/1')
        .send(same)
        .expect(400, /"name":"Nothing To Update"/);
    }
    await api.patch('/items/999').send({ completed: true }).expect(404);
    expect((await api.get('/items')).body.items[0]).to.eql(body.item);
  });

  it('deletes once', async () => {
    const { id } = await add('gone');
    await api.delete(`/items/${id}`).expect(202);
    await api.delete(`/items/${id}`).expect(404);
  });

  it('answers 400 to what PostgreSQL cannot take', async () => {
    for (const id of ['2147483648', '1e99', '-1', '1.5', 'NaN', '%00', '%E0']) {
      await api.get(`/items/${id}`).expect(400);
    }
    for (const body of [
      '{"content":"\\u0000"}',
      '{"content":"\\ud800"}',
      '{"content":1}',
      '{}',
      '[]',
      'null',
      '{',
      '',
    ]) {
      await api.post('/items').type('json').send(body).expect(400);
    }
  });

  it('announces each change in order, long items too', async () => {
    const peer = await connect(api.port, '/items/feed');
    let streamed = '';
    (await follow(api)).on('data', (text) => (streamed += text));
    const long = await add('é'.repeat(50_000));
    const item = await add('short');
    const updated = (await api.patch(`/items/${item.id}`).send({ content: 'new' })).body.item;
    await api.delete(`/items/${item.id}`);
    const wanted = [
      { event: 'created', item: long },
      { event: 'created', item },
      { event: 'updated', item: updated },
      { event: 'deleted', item: updated },
    ];
    expect((await peer.received(4)).map((text) => JSON.parse(text))).to.eql(wanted);
    await until(() => changesIn(streamed).length === 4);
    expect(changesIn(streamed)).to.eql(wanted);
  });

  it('ends the event stream of a client that falls far behind', async () => {
    const stream = await follow(api);
    const { id } = await add('big');
    for (let count = 0; count < 40; count++) {
      const content = String(count).padEnd(1_000_000, 'x');
      await api.patch(`/items/${id}`).send({ content }).expect(200);
    }
    await api.delete(`/items/${id}`);
    expect(changesIn((await stream.toArray()).join('')).length).to.be.within(8, 40);
  });

  it('serves the document that the command prints, and a page for it', async () => {
    const files = ['examples/todo/routes.ts', '--options', 'examples/todo/openapi.ts'];
    const { stdout } = await node([ORION, 'openapi', ...files]);
    await api.get('/openapi.json').expect(200, JSON.parse(stdout));
    const { text } = await api.get('/docs').expect(200);
    const links = text.match(/(?<=(?:href|src|data-url)=")[^"]*/g);
    expect(links).to.have.length(4);
    for (const link of links) await api.head(link).expect(200);
    await api.get('/docs/index.html').expect(404);
  });

  it('is driven by a client typed from its OpenAPI document', async () => {
    const cwd = project({
      'tsconfig.json': tsconfig({ skipLibCheck: true, lib: ['es2024', 'dom'] }),
      'api.d.ts': astToString(await openapiTypes((await api.get('/openapi.json')).body)),
      'client.ts': `
        import createClient from 'openapi-fetch';
        import type { paths } from './api.js';
        const client = createClient<paths>({ baseUrl: 'http://127.0.0.1:${api.port}' });
        const made = await client.POST('/items', { body: { content: 'typed' } });
        const params = { path: { id: made.data!.item.id } };
        const done: boolean = (await client.PATCH('/items/{id}', { params, body: { completed: true } })).data!.item.completed;
        await client.DELETE('/items/{id}', { params, parseAs: 'text' });
        const gone = await client.GET('/items/{id}', { params });
        console.log(done, gone.error?.error.name);
        // @ts-expect-error content is required
        export const wrong = () => client.POST('/items', { body: {} });`,
    });
    expect(await node([COMPILERS['TypeScript 7']], { cwd })).to.include({ status: 0, stdout: '' });
    expect((await node([...TSX, 'client.ts'], { cwd })).stdout).to.equal('true Item Not Found\n');
  });

  it('keeps what it acknowledged through kill -9, and through db:redo', async () => {
    const made = await Promise.all(Array.from({ length: 20 }, (_, at) => add(`item ${at}`)));
    await api.stop('SIGKILL');
    expect(await dbCommand('redo')).to.include({
      status: 0,
      stdout: 'Down: 002-announce-changes\nUp: 002-announce-changes\n',
    });
    api = await launchExample('todo', env);
    expect((await api.get('/items')).body.items).to.include.deep.members(made);
  });

  if (SERVER) {
    it('carries a change made through one process to a socket on another', async () => {
      const other = await launchExample('todo', env);
      defer(other.stop);
      const peer = await connect(other.port, '/items/feed');
      const item = await add('shared');
      expect(JSON.parse((await peer.received(1))[0])).to.eql({ event: 'created', item });
    });

    it('closes the feed when the database drops it, and recovers', async () => {
      let peer = await connect(api.port, '/items/feed');
      const stream = await follow(api);
      await onServer(
        `select pg_terminate_backend(pid) from pg_stat_activity where datname = '${database}'`,
      );
      expect((await peer.closed)[0]).to.equal(1013);
      expect(changesIn((await stream.toArray()).join(''))).to.eql([]);
      await until(async () => (peer = await connect(api.port, '/items/feed')).status === 101);
      await add('again');
      expect(await peer.received(1)).to.have.length(1);
    });
  } else {
    it('keeps a second process out of its folder', async () => {
      expect((await dbCommand('migrate')).stderr).to.include('is in use by another process');
    });
  }

  it('stops cleanly on SIGTERM', async () => {
    const peer = await connect(api.port, '/items/feed');
    const streamed = (await follow(api)).toArray();
    expect(await api.stop('SIGTERM')).to.eql([0, null]);
    expect(changesIn((await streamed).join(''))).to.eql([]);
    expect((await peer.closed)[0]).to.equal(1001);
  });

  it('reads the environment, then .env.<environment>.local, then .env', async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, '.env'), 'PORT=1\nHOST=shared\nDATABASE_URL=shared');
    writeFileSync(join(cwd, '.env.test.local'), 'PORT=2\nHOST=local');
    const script = `import(${JSON.stringify(resolve('examples/todo/settings.ts'))}).then((it) => console.log(JSON.stringify(it.settings)))`;
    const { stdout } = await node([...TSX, '-e', script], {
      cwd,
      env: { NODE_ENV: 'test', PORT: '3' },
    });
    expect(JSON.parse(stdout)).to.include({ port: 3, host: 'local', databaseUrl: 'shared' });
  });
});
