import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { transform } from 'esbuild';
import { orion } from 'koa-orion';
import { parse } from 'path-to-regexp';
import { embed } from '../../dist/tools/embed.js';
import { browserHelpersOf } from '../support/browser-helpers.js';

const textOf = (file, names) => [...embed(file, names).values()].join('\n');
const namedValues = () =>
  [
    ...new Set([
      ...embed('route/fill.js', ['fillPath']).values(),
      ...embed('helpers/core/values.js', ['paramText']).values(),
      ...embed('helpers/core/query.js', ['queryPairs']).values(),
    ]),
  ].join('\n');

describe('embedded library code', () => {
  it('fills a path and writes a query with none of Node’s globals', () => {
    const source = `${namedValues()}
      fillPath(tokens, { id: paramText('id', 'a b') }) + '?' + queryPairs('at', query).join('&')`;
    const { tokens } = parse('/posts/:id{/:slug}');
    expect(runInNewContext(source, { tokens, query: { days: [new Date(0)] } })).to.equal(
      '/posts/a%20b?at%5Bdays%5D=1970-01-01T00%3A00%3A00.000Z',
    );
  });

  it('keeps those functions under 1 kB, minified and gzipped', async () => {
    const source = `${namedValues()}\nexport { fillPath, paramText, queryPairs };`;
    const { code } = await transform(source, { minify: true, format: 'esm' });
    expect(gzipSync(code).length).to.be.below(1000);
  });

  it('leaves out what the named functions do not use', () => {
    expect([...embed('helpers/core/query.js', ['encodeText']).keys()]).to.eql(['encodeText']);
  });

  it('refuses code that needs a package, and a name that is not there', () => {
    expect(() => textOf('base/orion-error.js', ['wrongType'])).to.throw('Cannot embed inspect');
    expect(() => textOf('route/fill.js', ['fillPth'])).to.throw('Cannot embed fillPth');
  });

  it('lets a browser helper have the name of an embedded function', async () => {
    const routes = orion((app) => app.get('forms/:id', () => '', { helper: 'fill' }));
    const { fillPath } = await browserHelpersOf(routes);
    expect(fillPath(7)).to.equal('/forms/7');
  });
});
