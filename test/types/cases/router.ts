import KoaRouter, { type RouterContext as KoaRouterContext } from '@koa/router';
import Koa from 'koa';
import Router, {
  createParameterValidationMiddleware,
  type Layer,
  Router as Named,
  type RouterContext,
  RouterEvents,
  type RouterMiddleware,
} from 'koa-orion/router';
import { exactly } from './expect.js';

interface State {
  user: string;
}

exactly<typeof KoaRouter>()(Router);
exactly<typeof Router>()(Named);

export const router = new Router<State>({ prefix: '/api' });
exactly<KoaRouter<State>>()(router);
exactly<Router<State>>()(router);
exactly<Layer<State>[]>()(router.stack);

const guard: RouterMiddleware<State> = (ctx: RouterContext<State>, next) => {
  exactly<KoaRouterContext<State>>()(ctx);
  return next();
};
router.param('id', createParameterValidationMiddleware('id', /^\d+$/));
router.get('/users/:id', guard, (ctx) => exactly<string>()(ctx.state.user));
router.on(RouterEvents.NotFound, guard);
// @ts-expect-error a path is needed
router.get(7, guard);

new Router({ methods: ['GET', 'PURGE'] as const }).purge('/cache', () => {});
export class Api extends Router {}
new Koa().use(new KoaRouter<State>().use(router.routes()).routes()).use(router.allowedMethods());
