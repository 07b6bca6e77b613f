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

  it('sends any JSON value as JSON', async () => {
    const plain = view({ json: (value) => value });
    const app = await serve((r) => r.get('text', () => plain('a')).get('null', () => plain(null)));
    expect([await app.answer('/text'), await app.answer('/null')]).to.eql(['"a"', 'null']);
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
