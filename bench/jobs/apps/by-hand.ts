// Each job written by hand on Koa, with no router, no limits, and no library except zod.
import type { IncomingMessage, Server } from 'node:http';
import { parse } from 'node:querystring';
import { Readable } from 'node:stream';
import Koa, { type Middleware } from 'koa';
import { z } from 'zod';
import { serve } from '../../serve.js';
import {
  Article,
  Articles,
  eachAs,
  EVENT_COUNT,
  eventText,
  storedArticles,
  summaryOf,
} from '../records.js';
import {
  type Apps,
  findUser,
  found,
  Id,
  Item,
  NOT_FOUND,
  Search,
  SignUp,
  User,
} from '../shared.js';

const serveOnly = (middleware: Middleware): Server => serve(new Koa().use(middleware).callback());

const read = (req: IncomingMessage): Promise<string> =>
  new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    req.on('data', (chunk: Buffer) => chunks.push(chunk));
    req.on('end', () => resolve(Buffer.concat(chunks).toString()));
    req.on('error', reject);
  });

function recordApps(one: typeof Article, many: typeof Articles): Apps {
  function list(count: number): Server {
    const articles = storedArticles(count);
    return serveOnly((ctx) => {
      ctx.type = 'json';
      ctx.body = JSON.stringify(many.parse(articles));
    });
  }
  return {
    list: () => list(100),
    'list-1000': () => list(1000),
    import: () =>
      serveOnly(async (ctx) => {
        ctx.body = summaryOf(many.parse(JSON.parse(await read(ctx.req))));
      }),
    events() {
      const articles = storedArticles(EVENT_COUNT);
      const toEvent = (article: Article): string =>
        eventText(article.id, JSON.stringify(one.parse(article)));
      return serveOnly((ctx) => {
        ctx.set({ 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-cache' });
        ctx.body = Readable.from(eachAs(articles, toEvent));
      });
    },
  };
}

export const compiledApps = recordApps(z.compile(Article), z.compile(Articles));

export const apps: Apps = {
  ...recordApps(Article, Articles),
  guard: () =>
    serveOnly((ctx) => {
      ctx.body = User.parse(findUser(ctx.get('Authorization')) ?? ctx.throw(401));
    }),
  query: () =>
    serveOnly((ctx) => {
      ctx.body = found(Search.parse(parse(ctx.url.slice('/items?'.length))));
    }),
  json: () =>
    serveOnly(async (ctx) => {
      const { id } = Id.parse({ id: ctx.url.slice('/items/'.length) });
      ctx.body = { id, ...Item.parse(JSON.parse(await read(ctx.req))) };
    }),
  form: () =>
    serveOnly(async (ctx) => {
      ctx.body = SignUp.parse(parse(await read(ctx.req)));
    }),
  'not-found': () =>
    serveOnly((ctx) => {
      ctx.status = 404;
      ctx.body = NOT_FOUND;
    }),
};
