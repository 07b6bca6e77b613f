import { expect } from 'chai';
import { params, says, serve } from '../support/hosts.js';

describe('a helper that must escape a value', () => {
  it('leaves the other params as they are', async () => {
    const app = await serve((r) =>
      r.scope('{/:locale}', { constraints: { locale: ['de', 'pt-BR'] } }, (site) => {
        site.get('posts/new', says('form'));
        site.get('posts/:id', params, { helper: 'post', accept: 'json' });
        site.get('trips/:from-:to', params, { helper: 'trip' });
      }),
    );
    const { postPath, tripPath } = app.routes.helpers;
    const links = [
      [postPath, { locale: 'de', id: 'new' }, '/de/posts/%6Eew'],
      [postPath, { locale: 'pt-BR', id: 'a.json' }, '/pt-BR/posts/a%2Ejson'],
      [tripPath, { locale: 'pt-BR', from: 'a.b', to: 'c-d' }, '/pt-BR/trips/a.b-c%2Dd'],
    ];
    for (const [helper, values, path] of links) {
      expect(helper(values)).to.equal(path);
      expect(JSON.parse(await app.answer(path))).to.eql(values);
    }
  });
});
