import Koa from 'koa';
import { Controller, orion } from 'koa-orion';

const ok = () => '';

export const routes = orion((app) => {
  app.get('posts/:postId/comments/:commentId', ok, { helper: 'comment', accept: ['json', 'html'] });
  app.get('export{/:default}', ok, { helper: 'export', format: ['csv', 'pdf'] });
  app.get('2fa/*rest/x', ok, { helper: '2fa' });
  app.host(':shop.test', (shop) => shop.get('cart', ok, { helper: 'cart' }));
  app.scope('{/:locale}', { keep: 'locale' }, (s) => s.get('news/:id', ok, { helper: 'news' }));
  app.scope(':team', { keep: 'team' }, (s) => s.get('boards/:id', ok, { helper: 'board' }));
  app.direct('manual', (page: string) => `https://manual.test/${page}`);
});

export function neverCalled(ctx: Koa.Context) {
  const { commentPath, commentUrl } = ctx.routes;
  commentPath(1, 'two');
  commentUrl({ toParam: () => 1 }, 2n, { page: 2, format: 'json', anchor: 'top' });
  commentPath(1, { commentId: 2 });
  commentPath({ postId: 1, commentId: 2 });
  routes.helpers.exportPath({ format: 'csv' });
  routes.helpers['2faPath']('a/b');
  routes.helpersFor('https://a.test').cartUrl({ shop: 'acme' });

  // @ts-expect-error a wrong name
  ctx.routes.commentsPath();
  // @ts-expect-error a missing param
  commentPath(1);
  // @ts-expect-error a missing param, by name
  commentPath({ postId: 1 });
  // @ts-expect-error a value that is not one
  commentPath(1, null);
  // @ts-expect-error a format that the route does not take
  commentPath(1, 2, { format: 'xml' });
  // @ts-expect-error a format must be chosen
  routes.helpers.exportPath();
  // @ts-expect-error too many values
  routes.helpers.cartPath(1);

  const { boardPath, manualUrl, newsPath } = ctx.routes;
  newsPath(1);
  newsPath(1, 'de');
  newsPath(1, null);
  newsPath({ id: 1, locale: null });
  boardPath(1);
  boardPath('red', 1);
  boardPath(1, { team: 'red' });
  boardPath({ id: 1 });
  manualUrl('intro') satisfies string;

  // @ts-expect-error only a kept param can be dropped
  newsPath(null);
  // @ts-expect-error a kept param does not stand in for the others
  newsPath({ locale: 'de' });
  // @ts-expect-error nor does a required one
  boardPath({ team: 'red' });
  // @ts-expect-error a kept value that is not one
  newsPath(1, { locale: true });
  // @ts-expect-error too many values
  boardPath('red', 1, 2);
  // @ts-expect-error a direct helper has no path
  ctx.routes.manualPath('intro');

  return class extends Controller {
    show() {
      // @ts-expect-error a wrong name
      return this.routes.nopePath();
    }
  };
}
