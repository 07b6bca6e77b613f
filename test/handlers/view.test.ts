import { expect } from 'chai';
import { html, view } from 'koa-orion';
import { onEveryHost } from '../support/hosts.js';

const itemView = view({
  json: ({ name }) => ({ name }),
  html: ({ name }) => html`<li>${name}</li>`,
  text: ({ name }) => `- ${name}`,
});
const listView = view({
  html: (items) => html`<ul>${items.map(itemView)}</ul>`,
  json: (items) => ({ items: items.map(itemView) }),
  text: (items) => items.map(itemView).join('\n'),
});
const list = () => listView([{ name: '<a>', secret: 1 }, { name: 'b' }]);

onEveryHost('view', ({ serve }) => {
  it('is chosen by Accept, else the first, and nests', async () => {
    const app = await serve((r) => r.get('x', list));
    await app
      .get('/x')
      .expect('<ul><li>&lt;a&gt;</li><li>b</li></ul>')
      .expect('Content-Type', /html/)
      .expect('Vary', 'Accept');
    await app
      .get('/x')
      .accept('json')
      .expect({ items: [{ name: '<a>' }, { name: 'b' }] });
    await app
      .get('/x')
      .accept('text')
      .expect('- <a>\n- b')
      .expect('Content-Type', /text\/plain/);
    await app.get('/x').accept('png').expect(406);
  });

  it('is chosen by ctx.format first', async () => {
    const app = await serve((r) =>
      r
        .get('x', list, { accept: ['json', 'text/plain', 'csv'] })
        .get('y', list, { accept: 'application/vnd.api+json' }),
    );
    await app.get('/x').expect('Content-Type', /json/);
    await app.get('/x.txt').accept('html').expect('- <a>\n- b');
    await app.get('/x.csv').expect(406);
    await app
      .get('/y')
      .expect(200)
      .expect('Content-Type', /^application\/vnd.api\+json/);
  });

  it('refuses promises in markup, and outlives their failure', async () => {
    const load = () => Promise.reject(new Error('No database'));
    const page = (ctx) => {
      ctx.app.silent = true;
      return html`${load()}${[1, 2].map(load)}`;
    };
    const app = await serve((r) => r.get('x', page));
    const unheard = [];
    const hear = (error) => unheard.push(error);
    process.on('unhandledRejection', hear);
    const answer = await app.answer('/x').finally(() => process.off('unhandledRejection', hear));
    expect([answer, unheard]).to.eql([500, []]);
  });

  it('sends any JSON value as JSON', async () => {
    const plain = view({ json: (value) => value });
    const app = await serve((r) => r.get('text', () => plain('a')).get('null', () => plain(null)));
    expect([await app.answer('/text'), await app.answer('/null')]).to.eql(['"a"', 'null']);
  });
});

onEveryHost('a view in other media types', ({ serve }) => {
  const V1 = 'application/vnd.x+json; version=1';
  const V2 = 'application/vnd.x+json; version=2';
  const row = view({
    json: (name) => ({ name }),
    [V2]: (name) => ({ title: name }),
    html: (name) => html`<p>${name}</p>`,
    text: (name) => name,
    xml: (name) => html`<row>${name}</row>`,
    'text/csv': (name) => `"${name}"`,
  });
  const table = view({
    json: (names) => names.map(row),
    xml: (names) => html`<rows>${names.map(row)}</rows>`,
    csv: (names) => names.map(row).join('\n'),
    png: () => new Uint8Array([0, 137, 80, 0]).subarray(1, 3),
  });
  const rows = () => table(['<a>', 'b']);
  const XML = '<rows><row>&lt;a&gt;</row><row>b</row></rows>';

  it('is chosen by Accept, and nests', async () => {
    const app = await serve((r) => r.get('x', rows));
    const get = (accept) => app.send('GET', '/x', { accept });
    expect((await get('application/xml')).text).to.equal(XML);
    await app
      .get('/x')
      .accept('csv')
      .expect('"<a>"\n"b"')
      .expect('Content-Type', 'text/csv; charset=utf-8');
    await app
      .get('/x')
      .accept('png')
      .expect(Buffer.from([137, 80]))
      .expect('Content-Type', 'image/png');
    await app
      .get('/x')
      .accept('html')
      .expect('Vary', 'Accept')
      .expect(406, /application\/json, application\/xml, text\/csv/);
  });

  it('serves a route’s kind of JSON or XML, under the route’s type', async () => {
    const types = ['application/ld+json', 'application/atom+xml', 'text/xml', V1, V2];
    const app = await serve((r) => r.get('x', rows, { accept: types }));
    const names = '[{"name":"<a>"},{"name":"b"}]';
    const bodies = [names, XML, XML, names, '[{"title":"<a>"},{"title":"b"}]'];
    for (const [at, accept] of types.entries()) {
      const { text, headers } = await app.send('GET', '/x', { accept });
      expect([text, headers['content-type'].replace('; charset=utf-8', '')]).to.eql([
        bodies[at],
        accept,
      ]);
    }
    expect(await app.answer('/x.jsonld')).to.equal(names);
  });

  it('has versions of its own', async () => {
    const versions = view({ [V1]: () => 1, [V2]: () => 2 });
    const app = await serve((r) =>
      r
        .get('x', () => versions())
        .get('y', () => versions(), { accept: 'application/vnd.x+json' })
        .get('z', () => versions(), { format: 'json' }),
    );
    for (const path of ['/x', '/y', '/z.json']) {
      await app
        .get(path)
        .accept(V2)
        .expect('2')
        .expect('Content-Type', /version=2/)
        .expect('Vary', 'Accept');
      await app.get(path).expect('1');
      await app.get(path).accept('application/vnd.x+json; version=3').expect(406);
    }
  });

  it('follows the route between types that have no short name', async () => {
    const both = view({ 'application/x-a': () => 'a', 'application/x-b': () => 'b' });
    const app = await serve((r) => r.get('x', () => both(), { accept: 'application/x-b' }));
    expect(await app.answer('/x')).to.equal('b');
  });

  it('keeps a user’s text out of XML’s markup', async () => {
    const plain = view({ xml: (name) => `<r>${row(name)}</r>` });
    const entry = view({ atom: (name) => html`<content>${row(name).toHTML()}</content>` });
    const textOnly = view({ text: (name) => name });
    const careless = view({ xml: (name) => `<r>${textOnly(name)}</r>` });
    const app = await serve((r) =>
      r
        .get('plain', () => plain('<a>\0😀'))
        .get('entry', () => entry('&'))
        .get('careless', () => careless('<a>'))
        .get('any', rows, { accept: '*/*' }),
    );
    expect(await app.answer('/plain')).to.equal('<r><row>&lt;a&gt;\ufffd😀</row></r>');
    expect(await app.answer('/entry')).to.equal('<content>&lt;p&gt;&amp;amp;&lt;/p&gt;</content>');
    expect(await app.answer('/careless')).to.equal(500);
    expect(app.errors[0].message).to.equal('A view without xml was put into xml output.');
    expect(await app.answer('/any.svg')).to.equal(406);
    expect(String(row('<a>'))).to.equal('<a>');
  });

  it('sends only what its type can be', async () => {
    const LATIN = 'text/csv; charset=iso-8859-1';
    const app = await serve((r) =>
      r
        .get('bytes', () => view({ csv: () => Buffer.from('é', 'latin1') })(), { accept: LATIN })
        .get('string', () => view({ [LATIN]: () => 'é' })())
        .get('object', () => view({ yaml: () => ({ a: 1 }) })())
        .get('async', () => view({ csv: () => Promise.reject(new Error('late')) })()),
    );
    await app.get('/bytes').expect('Content-Type', LATIN).expect('Content-Length', '1');
    for (const path of ['/string', '/object', '/async']) await app.get(path).expect(500);
    expect(app.errors.join()).to.match(
      /must return bytes.*must return a string or bytes.*cannot be async/,
    );
  });
});

describe('the keys of a view', () => {
  it('are checked at start-up', () => {
    const render = () => '';
    expect(() => view({ jsno: render })).to.throw("Did you mean 'json'?");
    expect(() => view({ 'image/*': render })).to.throw('is a range');
    expect(() => view({ csv: 'a,b' })).to.throw("A view's 'csv' must be a function");
    expect(() => view({ csv: render, 'text/csv': render })).to.throw('one type');
    expect(() => view({ json: undefined })).to.throw('A view needs');
  });
});

describe('html', () => {
  it('escapes values, but not fragments or raw markup', () => {
    const fragment = html`<a title="${`"'&`}">${[html`<b>`, '<i>', 0]}${null}${false}${html.raw('<hr>')}\n`;
    expect(String(fragment)).to.equal('<a title="&quot;&#39;&amp;"><b>&lt;i&gt;0<hr>\n');
  });

  it('takes no data for a fragment', () => {
    expect(String(html`${JSON.parse('{"toHTML":"<b>"}')}`)).to.equal('[object Object]');
    expect(() => html('<b>')).to.throw('template tag');
    expect(() => html`${Promise.resolve()}`).to.throw('promise');
  });
});
