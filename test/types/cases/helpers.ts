import Koa from 'koa';
import { Controller, orion } from 'koa-orion';

const ok = () => '';

export const routes = orion((app) => {
  app.get('posts/:postId/comments/:commentId', ok, { helper: 'comment', accept: ['json', 'html'] });
  app.get('export{/:default}', ok, { helper: 'export', format: ['csv', 'pdf'] });
  app.get('2fa/*rest/x', ok, { helper: '2fa' });
  app.host(':shop.test', (shop) => shop.get('cart', ok, { helper: 'cart' }));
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

  return class extends Controller {
    show() {
      // @ts-expect-error a wrong name
      return this.routes.nopePath();
    }
  };
}
