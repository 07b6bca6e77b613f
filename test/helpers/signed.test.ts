import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { orion } from 'koa-orion';
import { mark, onEveryHost, params, says, serve } from '../support/hosts.js';
import { attach, connect } from '../support/sockets.js';

const [KEY, OLD_KEY] = ['k'.repeat(32), 'o'.repeat(32)];
const signed = (helper, more) => ({ helper, signed: true, ...more });

const draw = (r) => {
  r.use(mark('m'));
  r.get('links', ({ routes }) => routes.leavePath('a b', { list: 'x y' }));
  r.get('leave/:user', params, signed('leave')).post('leave/:user', says('left'), { signed: true });
  r.delete('leave/:user', params, signed('erase'));
  r.get('café{/:day}', params, signed('menu'));
  r.get('join/:user', params, signed('join'));
  r.get('brief', params, signed('brief', { signed: { expiresIn: 1 } }));
  r.get(
    'reports/:id{/*rest}',
    params,
    signed('report', { signed: { expiresIn: '1h' }, accept: ['json', 'csv'] }),
  );
  r.subdomain(':shop', (shop) => shop.get('cart', params, signed('cart')));
  r.ws('live/:id', (socket) => socket.send('in'), signed('live'));
};

onEveryHost('a signed route', ({ serve }) => {
  it('answers its own links, also under a mount prefix and re-encoded', async () => {
    const app = await serve(draw, { keys: [KEY] }, { at: '/in' });
    const link = await app.answer('/in/links');
    expect(link).to.match(/^\/in\/leave\/a%20b\?list=x%20y&signature=[\w-]{43}$/);
    const [path, list, signature] = link.split(/[?&]/);
    const spellings = [
      link,
      `/in${app.routes.helpers.leavePath('a b')}`,
      `${path}/?${signature}&${list}`,
      link.replace('x%20y', 'x+%79').replace('a%20b', '%61%20b'),
    ];
    for (const url of spellings) expect(await app.answer(url), url).to.equal('{"user":"a b"}');
    expect(await app.answer(link, {}, 'POST')).to.equal('left');
    expect(await app.answer(link, {}, 'HEAD')).to.equal('');
  });

  it('refuses any other with 403, before its middleware', async () => {
    const app = await serve(draw, { keys: [KEY] });
    const { leavePath, briefPath, reportPath } = app.routes.helpers;
    const [link, brief, report] = [leavePath(1, { tag: ['a', 'b'] }), briefPath(), reportPath(1)];
    await sleep(5);
    const refused = {
      'is not signed': ['/leave/1'],
      'has expired': [brief],
      'is not valid': [
        link.replace('/1', '/2'),
        link.replace('leave', 'join'),
        link.replace('tag=a&', ''),
        link.replace('tag=a&tag=b', 'tag=b&tag=a'),
        link.replace('?', '??'),
        link.replace('?', `?${'&'.repeat(1000)}`),
        link.slice(0, -1),
        `${link}&admin`,
        `${link}&${link.split('&').at(-1)}`,
        brief.replace('expires=', 'expires=9'),
        report.replace(/expires=\d+&/, ''),
        report.replace('?', '.csv?'),
      ],
    };
    for (const [reason, urls] of Object.entries(refused)) {
      for (const url of urls) {
        const { status, text, headers } = await app.send('GET', url);
        expect([status, text, headers['x-trail']], url).to.eql([
          403,
          `The link ${reason}`,
          undefined,
        ]);
      }
    }
    expect(await app.answer(link, {}, 'DELETE')).to.equal(403);
    expect(await app.answer(report)).to.equal('{"id":"1"}');
  });

  it('refuses a spelling of the query that some parser reads another way', async () => {
    const app = await serve(draw, { keys: KEY });
    const respellings = [
      [{ '?admin': 1 }, '%3F', '?'],
      [{ q: 'a[0]=1' }, '%5D%3D', ']='],
      [{ q: 'a[0]=1' }, '%3D', '='],
      [{ q: '5% é' }, '%25', '%'],
      [{ q: '\ufffd' }, '%EF%BF%BD', '%FF'],
    ];
    for (const [query, from, to] of respellings) {
      const link = app.routes.helpers.joinPath(1, query);
      expect(await app.answer(link), link).to.equal('{"user":"1"}');
      expect(await app.answer(link.replace(from, to)), to).to.equal(403);
    }
    const nested = app.routes.helpers.joinPath(1, { a: { b: 'c=d' } });
    expect(await app.answer(decodeURIComponent(nested))).to.equal('{"user":"1"}');
  });

  it('signs what a host captures, and guards a socket', async () => {
    const app = await serve(draw, { keys: KEY });
    const { cartPath, livePath } = app.routes.helpers;
    const link = cartPath({ shop: 'Acme' });
    expect(await app.answer(link, { host: 'acme.example.com' })).to.equal('{"shop":"acme"}');
    expect(await app.answer(link, { host: 'other.example.com' })).to.equal(403);
    expect(cartPath).to.throw('needs shop');
    attach(app.routes, app.server);
    expect(await (await connect(app.port, livePath(1))).received(1)).to.eql(['in']);
    expect((await connect(app.port, livePath(1).replace('/1', '/2'))).status).to.equal(403);
  });
});

describe('signed links', () => {
  it('are signed by the first key, and verified by all', async () => {
    const app = await serve(draw, { keys: [KEY, Buffer.from(OLD_KEY)] });
    const by = (key) => orion(draw, { keys: key }).helpers.joinPath(1);
    expect(app.routes.helpers.joinPath(1)).to.equal(by(KEY));
    expect([await app.answer(by(OLD_KEY)), await app.answer(by('x'.repeat(32)))]).to.eql([
      '{"user":"1"}',
      403,
    ]);
  });

  // Links like these are in people's mail. Add to the list, and never change it.
  it('of release 1.1 verify', async () => {
    const app = await serve(draw, { keys: KEY });
    const links = [
      '/join/1?signature=Ehg4vkqk2dtdwJWT5zpKQ-6qsUBCcnmRSabUqDE4aQc',
      '/reports/caf%C3%A9/a/b.csv?z=1&a%5Bb%5D=%C3%A9&z=0&expires=4102444800000&signature=GGNCg3Ogd1eo8e7RBM1RkJDLOCGmLWjEd3OOMmD9YRI',
      '/caf%C3%A9?%EF%BD%9E=2&%F0%9F%98%80=1&signature=hhJ5qzsvaL4VSg9MYJ4cQbFKETNgHW1q7GlebqCJDvQ',
      '/cart?signature=7dgt65W6hTaoPXs_7yx1MMhbe1JLEHDvsYElohDpki8',
    ];
    for (const link of links) {
      expect((await app.send('GET', link, { host: 'acme.example.com' })).status, link).to.equal(
        200,
      );
    }
  });

  it('hold for any params and query, through a proxy’s re-encoding', async () => {
    const app = await serve(draw, { keys: KEY });
    const text = fc
      .string({ unit: 'grapheme', minLength: 1, maxLength: 6 })
      .filter((it) => !/^\.\.?$/.test(it));
    const property = fc.asyncProperty(
      text,
      fc.dictionary(text, fc.oneof(text, fc.array(text))),
      async (id, query) => {
        const url = new URL(
          app.routes.helpers.reportPath(id, { query, anchor: 'top' }),
          'http://a.test',
        );
        url.searchParams.sort();
        const answer = await app.answer(
          url.pathname.replace(/%../g, (it) => it.toLowerCase()) + url.search,
        );
        expect(JSON.parse(answer)).to.eql({ id });
      },
    );
    await fc.assert(property, { seed: Number(process.env.SEED ?? 2026), numRuns: 100 });
  });

  it('are signed for the namesake that takes their format', async () => {
    const app = await serve(
      (r) => {
        r.get('r/:id', says('csv'), signed('r', { format: 'csv' }));
        r.get('r/:id', says('open'), { helper: 'r', format: 'txt' });
        r.get('r/:id', says('json'), signed('r', { format: 'json' }));
      },
      { keys: KEY },
    );
    const link = (format) => app.routes.helpers.rPath(1, { format });
    expect([await app.answer(link('csv')), await app.answer(link('json'))]).to.eql(['csv', 'json']);
    expect(await app.answer(link('json').replace('.json', '.csv'))).to.equal(403);
    expect(link('txt')).to.equal('/r/1.txt');
  });

  it('are signed for the host that they lead to', async () => {
    const app = await serve(
      (r) => {
        r.get('mail/:shop', ({ routes }) => routes.cartUrl());
        r.host([':shop.a.test', ':shop.b.test'], (shop) => {
          shop.get('cart', params, signed('cart')).get('help', params, signed('help'));
        });
        r.get('help', params, signed('help'));
      },
      { keys: KEY },
    );
    const follow = (link) => {
      const { host, pathname, search } = new URL(link);
      return app.answer(pathname + search, { host });
    };
    const { cartUrl, helpUrl } = app.routes.helpersFor('http://acme.b.test');
    const fromRequest = await app.answer('/mail/other', { host: 'acme.a.test' });
    for (const link of [cartUrl(), helpUrl(), fromRequest]) {
      expect(await follow(link), link).to.equal('{"shop":"acme"}');
    }
    expect(await follow(app.routes.helpersFor('http://c.test').helpUrl())).to.equal('{}');
    expect(app.routes.helpers.cartPath).to.throw('needs shop');
  });

  it('sign a default that is a number as text', async () => {
    const app = await serve((r) => r.get(':n', params, signed('page', { defaults: { n: 1 } })), {
      keys: KEY,
    });
    expect(await app.answer(app.routes.helpers.pagePath())).to.equal('{"n":"1"}');
  });

  it('keep a preflight from the route’s middleware, and their signature from a redirect', async () => {
    const app = await serve(
      (r) =>
        r
          .use(mark('m'))
          .redirect(
            'out/:id',
            'https://a.test/:id',
            signed('out', { signed: { expiresIn: '1h' } }),
          ),
      { keys: KEY },
    );
    await app
      .get(app.routes.helpers.outPath(1, { a: 'b' }))
      .expect(302)
      .expect('Location', 'https://a.test/1?a=b');
    const other = await serve(draw, { keys: KEY });
    const trailOf = async (url) =>
      (await other.send('OPTIONS', url, { 'access-control-request-method': 'GET' })).headers[
        'x-trail'
      ];
    expect([await trailOf('/join/1'), await trailOf(other.routes.helpers.joinPath(1))]).to.eql([
      undefined,
      'm',
    ]);
  });

  it('that never expire are refused once their route has a lifetime', async () => {
    const lasting = orion((r) => r.get('brief', params, signed('brief')), { keys: KEY });
    await (
      await serve(draw, { keys: KEY })
    )
      .get(lasting.helpers.briefPath())
      .expect(403, 'The link has expired');
  });

  it('are shown in the table, and keep their query keys to themselves', () => {
    const { table, helpers } = orion(draw, { keys: KEY });
    expect(table.find(({ helper }) => helper === 'report').constraints).to.include('signed for 1h');
    expect(() => helpers.joinPath(1, { expires: 9 })).to.throw('cannot take expires');
  });

  const ok = says('');
  const mistakes = [
    ['needs keys', draw, undefined],
    ['needs keys: orion', draw, []],
    ['keys[1] is too short', ok, [KEY, 'secret']],
    ['keys[0] is missing', ok, [undefined]],
    [
      'cannot have another expiresIn',
      (r) => r.get('x', ok, signed('x')).post('x', ok, { signed: { expiresIn: '1h' } }),
      KEY,
    ],
    ["Got '3600'", (r) => r.get('x', ok, signed('x', { signed: { expiresIn: '3600' } })), KEY],
    ['needs a helper', (r) => r.get('x', ok, { signed: true }), KEY],
    [
      'expiresIn must be',
      (r) => r.get('x', ok, signed('x', { signed: { expiresIn: 'soon' } })),
      KEY,
    ],
    [
      "Did you mean 'expiresIn'?",
      (r) => r.get('x', ok, signed('x', { signed: { expireIn: 1 } })),
      KEY,
    ],
  ];
  for (const [hint, routes, keys] of mistakes) {
    it(`say at start-up: ${hint}`, () => expect(() => orion(routes, { keys })).to.throw(hint));
  }
});
