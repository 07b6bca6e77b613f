import type Router from '@koa/router';
import { koaRouter } from './routers.js';
import type { Row } from './tables.js';
import IndexedRouter from 'koa-orion/router';

/** Routers with the API of `@koa/router`, whose `match` is timed. */
export const MATCHERS: Record<string, (rows: readonly Row[]) => Router> = {
  'koa-orion/router': (rows) => koaRouter(rows, new IndexedRouter()),
  '@koa/router': (rows) => koaRouter(rows),
};
