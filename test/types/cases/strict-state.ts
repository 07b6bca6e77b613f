import cors from '@koa/cors';
import type Koa from 'koa';
import { channel, Controller, endpoint, guard, type Handler, orion } from 'koa-orion';
import { exactly } from './expect.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace KoaOrion {
    interface Options {
      strictState: true;
    }
  }
}
declare module 'koa' {
  interface DefaultState {
    locale: string;
  }
}

declare const plain: Koa.Middleware;
const signedIn = guard({ call: () => ({ user: { name: 'Ann' } }) });

orion((app) => {
  app.get('a', (ctx) => exactly<string>()(ctx.state.locale));
  app.get('a', cors(), signedIn, plain, (ctx) => exactly<string>()(ctx.state.user.name));
  // @ts-expect-error misspelt
  app.get('a', plain, signedIn, (ctx) => ctx.state.usr);
  // @ts-expect-error no guard provides it
  app.get('a', (ctx) => ctx.state.user);
  // @ts-expect-error untyped middleware does not open the state again
  app.use(plain, cors()).get('a', (ctx) => ctx.state.user);
});

endpoint.use(plain).use(signedIn)({ call: ({ ctx }) => exactly<string>()(ctx.state.user.name) });
// @ts-expect-error misspelt
endpoint.use(plain).use(signedIn)({ call: ({ ctx }) => ctx.state.usr });
// @ts-expect-error no guard provides it
endpoint({ call: ({ ctx }) => ctx.state.user });
// @ts-expect-error no guard provides it
channel({ onOpen: ({ ctx }) => ctx.state.user });
// @ts-expect-error it does not say that it needs the guard
guard({ call: ({ ctx }) => ({ again: ctx.state.user }) });
// @ts-expect-error no guard provides it
export const handler: Handler = (ctx) => ctx.state.user;

export class Posts extends Controller {
  show() {
    // @ts-expect-error no guard provides it
    return this.ctx.state.user;
  }
}
