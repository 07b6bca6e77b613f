import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import { events } from 'koa-orion';
import { serve } from '../support/hosts.js';
import { onEveryProtocol } from './live.js';

describe('a source that never waits for I/O', () => {
  const handlers = {
    'a returned generator': (rows) =>
      async function* () {
        yield* rows;
      },
    'events()': (rows) => () => events(rows),
    'a web stream': (rows) => () => ReadableStream.from(rows),
    'the body of a Response': (rows) => () => new Response(ReadableStream.from(rows)),
    'a web stream in ctx.body': (rows) => (ctx) => void (ctx.body = ReadableStream.from(rows)),
  };
  for (const [name, handlerFor] of Object.entries(handlers)) {
    it(`lets another request through, as ${name}`, async () => {
      let other;
      let isAnswered = false;
      // Empty rows fill no buffer, so only the router can give the other request its turn.
      function* rows() {
        yield 'first';
        yield 'second';
        other = app.answer('/other').then(() => (isAnswered = true));
        for (let left = 5_000_000; left > 0 && !isAnswered; left--) yield Buffer.alloc(0);
        yield isAnswered ? 'shared' : 'blocked';
      }
      const app = await serve((r) => r.get('rows', handlerFor(rows())).get('other', () => 'ok'));
      expect(await app.answer('/rows')).to.include('shared');
      await other;
    });
  }

  it('may give any typed array, as Node’s own streams may', async () => {
    const app = await serve((r) => r.root(() => ReadableStream.from([Int8Array.of(111, 107)])));
    expect(await app.answer('/')).to.equal('ok');
  });

  it('has its short rows written together, whole and in order', async () => {
    let writes = 0;
    const count = 20_000;
    const app = await serve((r) =>
      r.root(async function* ({ response }) {
        yield '';
        const reused = Buffer.alloc(6);
        for (let row = 0; row < count; row++) {
          if (row === 1) response.body.on('data', () => writes++);
          const text = String(row).padEnd(6);
          yield row % 3 === 0 ? reused.fill(text) : text;
        }
      }),
    );
    const rows = Array.from({ length: count }, (_, row) => String(row).padEnd(6));
    expect(await app.answer('/')).to.equal(rows.join(''));
    expect(writes).to.be.within(1, count / 10);
  });
});

onEveryProtocol('the rows of a generator', ({ serve }) => {
  it('are sent as soon as it waits', async () => {
    const app = await serve((r) =>
      r.root(async function* () {
        yield* ['a', 'b', 'c'];
        await new Promise(() => {});
      }),
    );
    await (await app.open('/')).sees(/^abc$/);
  });

  it('are sent although it throws right after them', async () => {
    const app = await serve((r) =>
      r.root(() =>
        events(async function* () {
          await setImmediate();
          yield* ['a', 'b'];
          throw new Error('Broken');
        }),
      ),
    );
    const { text, ending } = await app.fetch('/');
    expect([text, ending]).to.eql([':\n\ndata: a\n\ndata: b\n\n', 'cut']);
  });
});

onEveryProtocol('a web stream in ctx.body', ({ serve }) => {
  it('is sent whole, and keeps a length that the handler sets', async () => {
    const app = await serve((r) =>
      r.root((ctx) => {
        ctx.body = new Blob(['hello']).stream();
        if (ctx.query.length) ctx.length = 5;
      }),
    );
    const [without, withLength] = [await app.fetch('/'), await app.fetch('/?length=1')];
    expect([without.text, withLength.text]).to.eql(['hello', 'hello']);
    expect(withLength.headers['content-length']).to.equal('5');
  });
});
