import { EventEmitter } from 'node:events';
import { createInterface } from 'node:readline';
import { PassThrough, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { ZipArchive } from 'archiver';
import { expect } from 'chai';
import json from 'koa-json';
import { events, file, html, renderErrors, view } from 'koa-orion';
import { Minipass } from 'minipass';
import { onEveryHost, serve as serveKoa } from '../support/hosts.js';
import { until } from '../support/http.js';
import { onEveryProtocol } from './live.js';

const failing = () => new ReadableStream({ pull: (it) => it.error(new Error('Broken')) });

onEveryProtocol('a returned Response', ({ serve }) => {
  const answerOf = async (handler, method) =>
    (await serve((r) => r.root(handler))).fetch('/', {}, method);

  it('is sent with its status and headers, and adds to the cookies and Vary', async () => {
    const { status, message, headers, text } = await answerOf((ctx) => {
      ctx.set({ 'Set-Cookie': 'a=1', Vary: 'Origin', 'X-Kept': 'yes', 'X-Set': 'old' });
      return Response.json([1], {
        status: 201,
        statusText: 'Made',
        headers: [
          ['set-cookie', 'b=2; Expires=Wed, 01 Jan 2031 00:00:00 GMT'],
          ['set-cookie', 'c=3'],
          ['vary', 'Cookie'],
          ['x-set', 'new'],
          ['transfer-encoding', 'chunked'],
        ],
      });
    });
    expect([status, text]).to.eql([201, '[1]']);
    expect(message).to.equal(':status' in headers ? undefined : 'Made');
    expect(headers['set-cookie']).to.eql([
      'a=1',
      'b=2; Expires=Wed, 01 Jan 2031 00:00:00 GMT',
      'c=3',
    ]);
    expect(headers).to.include({
      'content-type': 'application/json',
      vary: 'Origin, Cookie',
      'x-kept': 'yes',
      'x-set': 'new',
    });
  });

  it('leaves out what was said of another connection or another body', async () => {
    const hop = { connection: 'close, X-Hop', 'x-hop': '1', trailer: 'x-sum', vary: '' };
    for (const length of [{}, { 'content-length': '2' }]) {
      const { headers, text } = await answerOf((ctx) => {
        ctx.length = 99;
        return new Response('ok', { headers: { ...hop, ...length } });
      });
      expect(text).to.equal('ok');
      expect(headers).to.not.have.any.keys('x-hop', 'trailer', 'vary');
    }
  });

  it('may have no body', async () => {
    for (const code of [200, 204, 304, 404]) {
      const { status, headers, text } = await answerOf(() => new Response(null, { status: code }));
      expect([status, headers['content-type'], text]).to.eql([code, undefined, '']);
    }
    const { status, headers, text } = await answerOf(() =>
      Response.redirect('http://a.test/b', 307),
    );
    expect([status, headers.location, text]).to.eql([307, 'http://a.test/b', '']);
  });

  it('keeps its length on HEAD, and has its body cancelled', async () => {
    let isCancelled = false;
    const endless = new ReadableStream({
      pull: (it) => it.enqueue(new Uint8Array(1024)),
      cancel: () => (isCancelled = true),
    });
    for (const body of [null, endless]) {
      const init = { headers: { 'content-length': '42', 'content-type': 'image/png' } };
      const { headers } = await answerOf(() => new Response(body, init), 'HEAD');
      expect(headers).to.include(init.headers);
    }
    await until(() => isCancelled);
  });

  const wrong = {
    'a body that fails': [() => new Response(failing(), { headers: { 'x-a': '1' } }), /Broken/],
    'a body past its length': [
      () => new Response('long', { headers: { 'content-length': '2' } }),
      /does not have the 2 bytes/,
    ],
    'a body that was read': [
      async (ctx, next, response = new Response('a')) => {
        await response.text();
        return response;
      },
      /has been read/,
    ],
    'Response.error()': [() => Response.error(), /Response\.error/],
  };
  for (const [name, [handler, message]] of Object.entries(wrong)) {
    it(`is a 500 for ${name}`, async () => {
      const app = await serve((r) => r.root(handler));
      const { status, headers } = await app.fetch('/');
      expect([status, headers['x-a']]).to.eql([500, undefined]);
      expect(app.errors.map(String)).to.have.length(1).and.match(message);
    });
  }

  it('is refused or cut where its body falls short of its length', async () => {
    const short = () => new Response('ab', { headers: { 'content-length': '9' } });
    const app = await serve((r) => r.root(short));
    const outcome = await app.fetch('/').catch(() => ({ ending: 'cut' }));
    expect(outcome.status === 500 || outcome.ending === 'cut').to.equal(true);
    expect(app.errors.map(String))
      .to.have.length(1)
      .and.match(/does not have the 9 bytes/);
  });
});

onEveryProtocol('a returned Blob', ({ serve }) => {
  it('is sent with its length, and its type unless one is set', async () => {
    const app = await serve((r) => {
      r.get('blob', () => new Blob(['é', 'b'], { type: 'text/csv' }));
      r.get('file', () => new File(['abc'], 'a.html'));
      r.get('typed', (ctx) => {
        ctx.type = 'png';
        return new Blob([], { type: 'text/csv' });
      });
    });
    const seen = async (path, method) => {
      const { headers, text } = await app.fetch(path, {}, method);
      return [headers['content-type'], headers['content-length'], text];
    };
    expect(await seen('/blob')).to.eql(['text/csv', '3', 'éb']);
    expect(await seen('/blob', 'HEAD')).to.eql(['text/csv', '3', '']);
    expect(await seen('/file')).to.eql(['application/octet-stream', '3', 'abc']);
    expect(await seen('/typed')).to.eql(['image/png', '0', '']);
  });
});

/** Each gives `chunks`, and then does as `then` says: 'end', 'fail' or 'go on' for ever. */
const sources = {
  'an async generator': async function* (chunks, then, onEnded) {
    try {
      yield* chunks;
      await sleep(chunks.length * 20);
      if (then === 'fail') throw new Error('Broken');
      while (then === 'go on') yield await sleep(1, 'more');
    } finally {
      onEnded?.();
    }
  },
  'a plain async iterable': (...args) => ({
    [Symbol.asyncIterator]: () => sources['an async generator'](...args),
  }),
  'a Minipass': (chunks, then, onEnded) => {
    const stream = Object.assign(new Minipass(), { close: onEnded });
    for (const chunk of chunks) stream.write(chunk);
    if (then === 'end') stream.end();
    if (then === 'fail') setTimeout(() => stream.destroy(new Error('Broken')), chunks.length * 20);
    return stream;
  },
};

for (const [name, make] of Object.entries(sources)) {
  onEveryProtocol(`${name}, returned`, ({ serve }) => {
    it('is sent', async () => {
      const chunks = ['', 'é', Buffer.from('b'), new Uint8Array([99])];
      const app = await serve((r) => r.root(() => make(chunks, 'end')));
      expect(await app.fetch('/')).to.include({ status: 200, text: 'ébc', ending: 'whole' });
    });

    it('fails through the app’s middleware at the start', async () => {
      const app = await serve((r) =>
        r.use(renderErrors({ verbose: false })).root(() => make([], 'fail')),
      );
      const { status, text } = await app.fetch('/', { accept: 'application/json' });
      expect([status, JSON.parse(text).error.code]).to.eql([500, 500]);
    });

    it('is reported once, and cuts the connection, if it fails later', async () => {
      const app = await serve((r) => r.root(() => make(['half'], 'fail')));
      expect((await app.fetch('/').catch(() => ({ ending: 'cut' }))).ending).to.equal('cut');
      await sleep(10);
      expect(app.errors.map(String)).to.eql(['Error: Broken']);
    });

    it('is ended when the client leaves, early or late, and on HEAD', async () => {
      let [made, ended] = [0, 0];
      const endless = (chunks) => () => {
        made++;
        return make(chunks, 'go on', () => ended++);
      };
      const app = await serve((r) => r.get('early', endless([])).get('late', endless(['a'])));
      const { leave } = app.request('/early');
      await until(() => made === 1);
      leave();
      (await app.open('/late')).leave();
      await app.fetch('/late', {}, 'HEAD');
      await until(() => ended === 3);
      expect(app.errors).to.eql([]);
    });
  });
}

onEveryHost('other returned values', ({ serve }) => {
  it('answers 500 for an iterable of objects, or a Minipass destroyed in silence', async () => {
    const app = await serve((r) => {
      r.get('objects', () => sources['an async generator']([{ a: 1 }], 'end'));
      r.get('before', () => new Minipass().destroy());
      r.get('after', (ctx, next, stream = new Minipass()) => {
        setImmediate(() => stream.destroy());
        return stream;
      });
    });
    for (const path of ['/objects', '/before', '/after']) await app.get(path).expect(500);
    expect(app.errors[0].message).to.match(/must give strings or bytes\. Got \{ a: 1 \}/);
  });

  it('keeps the length and type that a head handler sets', async () => {
    const app = await serve((r) => {
      r.head('both', (ctx) => void Object.assign(ctx, { type: 'png', length: 42 }));
      r.head('length', (ctx) => (ctx.length = 42));
      r.head('type', (ctx) => void (ctx.type = 'png'));
      r.head('assigned', (ctx) => {
        ctx.length = 42;
        return (ctx.type = 'image/png');
      });
      r.head('none', () => {});
    });
    const seen = async (path) => {
      const { status, headers } = await app.send('HEAD', path);
      return [status, headers['content-type'], headers['content-length']];
    };
    expect(await seen('/both')).to.eql([200, 'image/png', '42']);
    expect(await seen('/length')).to.eql([200, undefined, '42']);
    expect(await seen('/type')).to.eql([200, 'image/png', undefined]);
    expect(await seen('/assigned')).to.eql([200, 'image/png', '42']);
    expect(await seen('/none')).to.eql([200, undefined, '0']);
  });

  const outcomeOf = async (handler) => {
    const warnings = [];
    const app = await serve((r) => r.root(handler), {
      onWarning: (it) => warnings.push(it.message),
    });
    await app.answer('/');
    return { answer: await app.answer('/'), warnings };
  };
  class User {}

  it('warns once, with the line, of what leaves an empty 200 and looks meant', async () => {
    const upstream = await serveKoa((r) => r.root(() => 'secret'));
    const meant = [
      [() => new User(), /an instance of User.*toJSON/],
      [() => new Map(), /an instance of Map/],
      [
        function* () {
          yield 'a';
        },
        /a generator.*async function\*/,
      ],
      [() => new ArrayBuffer(1), /an ArrayBuffer.*Buffer\.from/],
      [() => new Error('No'), /an Error.*Write throw/],
      [() => fetch(`http://127.0.0.1:${upstream.port}/`), /straight from fetch.*new Response/],
    ];
    for (const [handler, advice] of meant) {
      const { answer, warnings } = await outcomeOf(handler);
      expect([answer, warnings.length]).to.eql(['', 1]);
      expect(warnings[0])
        .to.match(/^GET \/ \(.*returned-values\.test\.ts:\d+/)
        .and.match(advice);
    }
  });

  it('refuses a file or events that are made the body, and says to return them', async () => {
    const app = await serve((r) => {
      r.get('file', (ctx) => (ctx.body = file('LICENSE')));
      r.get('events', () => ({ feed: events([]) }));
    });
    await app.get('/file').expect(500);
    await app.get('/events').expect(500);
    expect(app.errors.map((it) => it.message.split('.')[0])).to.eql([
      'Return file(…) from the handler',
      'Return events(…) from the handler',
    ]);
  });

  it('renders the error for a file or events at ctx.body like any other', async () => {
    const app = await serve((r) => {
      r.use(renderErrors({ default: 'json', verbose: true }));
      r.get('file', (ctx) => void (ctx.body = file('LICENSE')));
      r.get(
        'events',
        (ctx) => void (ctx.body = events([])),
        () => '',
      );
    });
    for (const name of ['file', 'events']) {
      const { status, json } = await app.send('GET', `/${name}`);
      expect(status).to.equal(500);
      expect(json.error.message).to.include(`Return ${name}(…) from the handler`);
    }
  });

  it('sends an html fragment at ctx.body as markup, but as a string inside JSON', async () => {
    const fragment = html`<b>${'é<'}</b>`;
    const sets = (ctx) => void (ctx.body = fragment);
    const app = await serve((r) => {
      r.get('handler', sets).get('middleware', sets, () => '');
      r.get('typed', (ctx) => sets(Object.assign(ctx, { type: 'xml' })));
      r.get('inside', (ctx) => void (ctx.body = [fragment]));
      r.get('view', () => view({ json: () => fragment })());
    });
    for (const path of ['/handler', '/middleware']) {
      await app.get(path).expect('Content-Type', 'text/html; charset=utf-8').expect('<b>é&lt;</b>');
    }
    await app.get('/typed').expect('Content-Type', /xml/).expect('<b>é&lt;</b>');
    await app.get('/inside').expect('["<b>é&lt;</b>"]');
    await app.get('/view').expect('Content-Type', /json/).expect('"<b>é&lt;</b>"');
  });

  it('keeps another library’s bytes as bytes behind koa-json, and its objects as objects', async () => {
    const app = await serve((r) => {
      r.use(json({ pretty: false }));
      r.get('zip', () => {
        const zip = new ZipArchive({ store: true }).append('content', { name: 'a.txt' });
        void zip.finalize();
        return zip;
      });
      r.get('bytes', () => new Minipass().end('text'));
      r.get('objects', () => new Minipass({ objectMode: true }).end({ a: 1 }));
    });
    const { headers, text } = await app.send('GET', '/zip');
    expect(headers['content-type']).to.equal('application/octet-stream');
    expect(text).to.match(/^PK.*a\.txtcontent/s);
    expect(await app.answer('/bytes')).to.equal('text');
    expect(JSON.parse(await app.answer('/objects'))).to.eql([{ a: 1 }]);
  });

  it('passes on the body of a fetch, as the warning says', async () => {
    const upstream = await serveKoa((r) =>
      r.root((ctx) => {
        ctx.set('Content-Encoding', 'gzip');
        return gzipSync('unpacked');
      }),
    );
    const proxy = async () => {
      const { body, status } = await fetch(`http://127.0.0.1:${upstream.port}/`);
      return new Response(body, { status });
    };
    expect(await outcomeOf(proxy)).to.eql({ answer: 'unpacked', warnings: [] });
  });

  const quiet = {
    cookies: [(ctx) => ctx.cookies.set('a', 'b'), ''],
    'a timer': [() => setTimeout(() => {}), ''],
    'an immediate': [() => setImmediate(() => {}), ''],
    'an emitter': [() => new EventEmitter().on('x', () => {}), ''],
    'a readline interface': [() => createInterface(new PassThrough()).on('line', () => {}), ''],
    'ctx.res': [(ctx) => ctx.res.setHeader('a', 'b'), ''],
    'the socket': [(ctx) => ctx.socket.setTimeout(0), ''],
    'the end of a pipe': [() => new PassThrough().pipe(new Writable()), ''],
    'ctx.req, beside a body': [
      (ctx) => {
        ctx.body = 'set';
        return ctx.req;
      },
      'set',
    ],
    'a pipe to ctx.res': [
      (ctx) => {
        ctx.respond = false;
        return new PassThrough().end('raw').pipe(ctx.res);
      },
      'raw',
    ],
    'an instance beside a status': [
      (ctx) => {
        ctx.status = 204;
        return new User();
      },
      204,
    ],
    'an instance beside a body': [
      (ctx) => {
        ctx.body = 'set';
        return new User();
      },
      'set',
    ],
  };
  for (const [name, [handler, answer]] of Object.entries(quiet)) {
    it(`ignores ${name} without a word`, async () => {
      expect(await outcomeOf(handler)).to.eql({ answer, warnings: [] });
    });
  }
});
