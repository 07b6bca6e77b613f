import { expect } from 'chai';
import { browserHelpersOf } from '../support/browser-helpers.js';
import { defer } from '../support/cleanup.js';
import { serve } from '../support/hosts.js';

const WARNING =
  'postPath() took its values for shop, id, but they could also be id, slug. ' +
  'Pass them by name: { shop, id } or { id, slug }.';

async function shop(links) {
  const warnings = [];
  const page = ({ routes }) => links(routes).join(' ');
  const app = await serve(
    (r) => {
      r.scope('{/:locale}/news', { keep: 'locale' }, (s) =>
        s.get(':id{/:slug}', page, { helper: 'news' }),
      );
      r.scope(':shop', { keep: 'shop' }, (s) => {
        s.get('posts/:id{/:slug}', page, { helper: 'post' });
        s.get('tags/:id', page, { helper: 'tag' });
      });
    },
    { onWarning: ({ message }) => warnings.push(message) },
  );
  return { text: await app.answer('/acme/posts/7'), warnings, routes: app.routes };
}

describe('values that fit with and without a kept param', () => {
  it('give the same link as before, and one warning', async () => {
    const { text, warnings } = await shop(({ postPath }) => [
      postPath(1, 'hello'),
      postPath('b', 2),
    ]);
    expect(text).to.equal('/1/posts/hello /b/posts/2');
    expect(warnings).to.eql([WARNING]);
  });

  it('are told apart from calls that have one meaning', async () => {
    const { text, warnings } = await shop(({ postPath, tagPath, newsPath }) => [
      postPath(1),
      postPath(1, { slug: 'a' }),
      postPath({ id: 1, slug: 'a' }),
      postPath('b', 1, 'a'),
      postPath('b', 1, { slug: 'a' }),
      tagPath('b', 1),
      newsPath(1, 'a'),
    ]);
    expect(text).to.equal(
      '/acme/posts/1 /acme/posts/1/a /acme/posts/1/a /b/posts/1/a /b/posts/1/a /b/tags/1 /news/1/a',
    );
    expect(warnings).to.eql([]);
  });

  it('warn once on the console in a browser', async () => {
    const { postPath } = await browserHelpersOf((await shop(() => [])).routes);
    const [{ warn }, warnings] = [console, []];
    defer(() => (console.warn = warn));
    console.warn = (message) => warnings.push(message);
    expect([postPath(1, 'a'), postPath(2, 'b')]).to.eql(['/1/posts/a', '/2/posts/b']);
    expect(warnings).to.eql([WARNING]);
  });
});
