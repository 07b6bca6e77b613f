import { expect } from 'chai';
import { onEveryHost, params, says } from '../support/hosts.js';

const format = (ctx) => `${ctx.format} ${Object.values(ctx.params)}`.trim();

onEveryHost('param constraints', ({ serve }) => {
  it('test the whole decoded value, whatever the anchors and flags', async () => {
    const app = await serve((r) => {
      r.get('a/:id', says('ok'), { constraints: { id: /\d{4}|x/gm } });
      r.get('b/:id', says('ok'), { constraints: { id: /^é+$/iy } });
      r.get('c/:id', says('ok'), { constraints: { id: ['on', 'off'] } });
      r.get('d/:id', says('ok'), { constraints: { id: (id) => Number(id) > 5 } });
      r.get(':kind/:id', says('next'));
    });
    for (const path of ['/a/2026', '/a/2026', '/a/x', '/b/%C3%89', '/c/off', '/d/6']) {
      expect(await app.answer(path), path).to.equal('ok');
    }
    for (const path of ['/a/20261', '/a/xx', '/a/2026%0Az', '/c/of', '/d/5']) {
      expect(await app.answer(path), path).to.equal('next');
    }
  });
});

onEveryHost('format', ({ serve }) => {
  it('requires the extension and keeps it out of params', async () => {
    const app = await serve((r) => {
      r.get('a/:id', format, { format: 'json' });
      r.get('b', format, { format: ['csv', 'tar.gz'] });
      r.get('c/*path', format, { format: /png|gif/ });
      r.root(format, { format: 'xml' });
    });
    await app
      .get('/b.csv')
      .expect('csv')
      .expect('Content-Type', /^text\/csv/);
    const expected = {
      '/a/v1.2.json': 'json v1.2',
      '/b.tar.gz': 'tar.gz',
      '/c/x/y.gif': 'gif x/y',
      '/.xml': 'xml',
      '/a/1': 404,
      '/a/1.xml': 404,
      '/a/.json': 404,
      '/b': 404,
      '/c/y.gifs': 404,
    };
    for (const [path, answer] of Object.entries(expected)) {
      expect(await app.answer(path), path).to.equal(answer);
    }
  });

  it('treats no other dot as special', async () => {
    const app = await serve((r) =>
      r
        .get('users/:id', format, { accept: ['json', 'text'] })
        .get('files/:name', format)
        .get('api.json', format, { accept: 'json' }),
    );
    for (const id of ['john.doe', '3.1', 'app.map', 'example.in']) {
      expect(await app.answer(`/users/${id}`)).to.equal(`json ${id}`);
    }
    expect(await app.answer('/files/notes.json')).to.equal('undefined notes.json');
    expect(await app.answer('/api.json')).to.equal('json');
  });

  it('never lets the URL alone make text into markup', async () => {
    const app = await serve((r) =>
      r
        .get('a', says('<b>'), { format: /\w+/ })
        .get('c', says('<b>'), { format: /(?!html$)\w+/ })
        .get('b', says('<b>'), { accept: '*/*' }),
    );
    await app.get('/a.html').expect('Content-Type', /^text\/plain/);
    await app.get('/c.htm').expect('Content-Type', /^text\/plain/);
    await app.get('/a.mhtml').expect('Content-Type', /^text\/plain/);
    await app.get('/b.svg').expect('Content-Type', /^text\/plain/);
    await app
      .get('/b')
      .accept('text/html')
      .expect('Content-Type', /^text\/plain/);
  });
});

onEveryHost('accept', ({ serve }) => {
  const rivals = (r) =>
    r
      .get('x/:id', format, { accept: 'html' })
      .get('x/:key', format, { accept: 'json' })
      .get('x/:id', format, { accept: 'image/*' });

  it('chooses by q-value, then a named type, then order', async () => {
    const app = await serve(rivals);
    const expected = {
      '*/*': 'html 1',
      '': 'html 1',
      'application/json, text/html': 'html 1',
      'text/html;q=0.5, application/json': 'json 1',
      '*/*, application/json': 'json 1',
      'text/html;q=0, */*': 'json 1',
      'APPLICATION/JSON; charset=utf-8': 'json 1',
      'image/webp': 'webp 1',
      'text/*;q=0.2, image/png;q=.3': 'png 1',
      'text/csv;x="a,text/html"': 406,
      'application/json;q=0': 406,
    };
    for (const [accept, answer] of Object.entries(expected)) {
      expect(await app.answer('/x/1', { accept }), accept).to.equal(answer);
    }
    expect(await app.answer('/x/1')).to.equal('html 1');
  });

  it('lets an extension outrank the header, and stand in for it', async () => {
    const app = await serve((r) =>
      rivals(r).get('seen', (ctx) => ctx.get('Accept'), { accept: 'csv' }),
    );
    expect(await app.answer('/x/1.json', { accept: 'text/html' })).to.equal('json 1');
    expect(await app.answer('/x/1.jpeg')).to.equal('jpeg 1');
    expect(await app.answer('/seen.csv')).to.equal('text/csv');
  });

  it('sets the default type and Vary, also where a fallback answers', async () => {
    const app = await serve((r) =>
      r.get('x', says('a,b'), { accept: 'csv' }).get('x', says('plain')),
    );
    await app
      .get('/x')
      .expect('Content-Type', /^text\/csv/)
      .expect('Vary', 'Accept');
    await app.get('/x').accept('html').expect('plain').expect('Vary', 'Accept');
  });

  it('keeps the default type off what the handler did not send', async () => {
    const app = await serve((r) => {
      r.use((ctx, next) => next().catch((error) => (ctx.body = error.message)));
      r.get('fail', () => Promise.reject(new Error('text <b>')), { accept: 'html' });
      r.get('none', (ctx) => (ctx.body = null), { accept: 'json' });
    });
    await app.get('/fail').expect('Content-Type', /^text\/plain/);
    await app.get('/none').expect(204);
  });

  it('lets no route for any host outbid one for this host', async () => {
    const app = await serve((r) =>
      r
        .subdomain('api', (s) => s.get('x', format, { accept: 'json' }))
        .get('x', format, { accept: 'html' }),
    );
    expect(
      await app.answer('/x', { host: 'api.localhost', accept: 'text/html, */*;q=0.8' }),
    ).to.equal('json');
  });

  it('gives way to a later route that requires the URL’s extension', async () => {
    const app = await serve((r) =>
      r.get(':id', format, { accept: 'html' }).get(':id', format, { format: 'pdf' }),
    );
    expect([await app.answer('/1'), await app.answer('/1.pdf')]).to.eql(['html 1', 'pdf 1']);
  });

  it('must hold at every level', async () => {
    const app = await serve((r) =>
      r.scope({ accept: ['json', 'image/*'] }, (s) =>
        s.get('x', format, { accept: ['html', 'png'] }),
      ),
    );
    expect(await app.answer('/x')).to.equal('png');
    expect(await app.answer('/x', { accept: 'text/html, application/json' })).to.equal(406);
  });
});

onEveryHost('contentType', ({ serve }) => {
  it('is checked only when there is a body', async () => {
    const app = await serve((r) =>
      r
        .post('x', says('json'), { type: 'json' })
        .post('x', says('form'), { contentType: ['form', 'multipart'] }),
    );
    const send = async (type, body) => {
      const { status, text } = await app.send(
        'POST',
        '/x',
        type ? { 'content-type': type } : {},
        body,
      );
      return status === 200 ? text : status;
    };
    expect(await send('Application/JSON; charset=utf-8;', '{}')).to.equal('json');
    expect(await send('application/merge-patch+json', '{}')).to.equal('json');
    expect(await send('multipart/form-data; boundary=x', ['chunked'])).to.equal('form');
    expect(await send('text/plain', '')).to.equal('json');
    expect(await send('text/plain', 'x')).to.equal(415);
    expect(await send(undefined, 'x')).to.equal(415);
  });
});

onEveryHost('hosts', ({ serve }) => {
  const draw = (r) => {
    r.host(['example.com', 'café.example'], (h) => h.root(says('main')));
    r.host('ports.test:8080', (h) => h.root(says('port')));
    r.host(':tenant.shops.test', (h) => h.root((ctx) => ctx.params.tenant));
    r.host(/^cdn\d\./, (h) => h.root(says('cdn')));
    r.subdomain('api', (h) => h.root(says('api')));
    r.subdomain(':version.api', (h) => h.root((ctx) => ctx.params.version));
    r.subdomain(/w+/, (h) => h.root(says('www')));
  };

  it('match whatever the case, trailing dot or port', async () => {
    const app = await serve(draw);
    const expected = {
      'EXAMPLE.com.:3000': 'main',
      'xn--caf-dma.example': 'main',
      'ports.test:8080': 'port',
      'ports.test': 404,
      'Acme.shops.test': 'acme',
      'a.b.shops.test': 404,
      'cdn1.example.com': 'cdn',
      'api.example.com': 'api',
      'api.localhost:3000': 'api',
      'v1.api.example.com': 'v1',
      'www.example.com': 'www',
      'awww.example.com': 404,
      'example.com.evil.test': 404,
      '[::1]:3000': 404,
    };
    for (const [host, answer] of Object.entries(expected)) {
      expect(await app.answer('/', { host }), host).to.equal(answer);
    }
  });

  it('find no subdomain in an address', async () => {
    const app = await serve((r) => r.subdomain(':a.:b', (h) => h.root(params)));
    expect(await app.answer('/', { host: '127.0.0.1' })).to.equal(404);
  });

  it('follow the app’s proxy and offset settings', async () => {
    const headers = { host: 'inner', 'x-forwarded-host': 'api.example.co.uk' };
    expect(
      await (
        await serve(draw, { subdomainOffset: 3 }, { subdomainOffset: 3 })
      ).answer('/', headers),
    ).to.equal(404);
    expect(
      await (
        await serve(draw, { subdomainOffset: 3 }, { subdomainOffset: 3, proxy: true })
      ).answer('/', headers),
    ).to.equal('api');
  });
});

onEveryHost('custom constraints', ({ serve }) => {
  it('see the params, and nest', async () => {
    const beta = {
      header: 'X-Beta',
      matches(ctx) {
        return ctx.get(this.header) !== '';
      },
    };
    const app = await serve((r) => {
      r.constraint(beta, (b) =>
        b.constraint(
          (ctx) => ctx.params.id === '1',
          (c) => c.get(':id', says('both')),
        ),
      );
      r.get(':id', says('other'));
    });
    expect([
      await app.answer('/1', { 'x-beta': '1' }),
      await app.answer('/2', { 'x-beta': '1' }),
      await app.answer('/1'),
    ]).to.eql(['both', 'other', 'other']);
  });

  it('never take a promise for a pass', async () => {
    const app = await serve(
      (r) => {
        r.constraint(
          () => Promise.reject(new Error('late')),
          (c) => c.get('a', says('in')),
        );
        r.get('b/:id', says('in'), { constraints: { id: async () => true } });
      },
      { onWarning() {} },
    );
    expect([await app.answer('/a'), await app.answer('/b/1')]).to.eql([500, 500]);
    for (const error of app.errors) expect(error.message).to.include('returned a promise');
  });
});
