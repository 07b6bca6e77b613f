import { ServerResponse } from 'node:http';
import Koa, { type Context, type Middleware } from 'koa';
import { fakeRequest } from '../fake-request.js';
import { cpuMeter, listen } from '../meters.js';
import type { Task } from '../worker.js';
import { longInput } from './long-input.js';
import { koaRouter, orionRouter } from './routers.js';
import { FALLBACK_BODY, SCENARIOS } from './scenarios.js';
import { SERVERS } from './servers.js';
import type { Probe, Row } from './tables.js';

const BATCH = 200;
const ROUND_MS = 50;
const DONE = Promise.resolve();

/** Milliseconds to create each context and run the middleware. Creating the requests is not timed. */
async function timeBatch(
  app: Koa,
  middleware: Middleware,
  probes: readonly Probe[],
): Promise<number> {
  const exchanges = probes.map(({ method, url, headers, expected }) => {
    const req = fakeRequest(method, url, headers);
    const res = new ServerResponse(req);
    res.statusCode = 404;
    return { req, res, expected };
  });
  const started = performance.now();
  for (const { req, res, expected } of exchanges) {
    const ctx = app.createContext(req, res) as Context;
    await middleware(ctx, () => {
      ctx.body = FALLBACK_BODY;
      return DONE;
    });
    const body =
      typeof ctx.body === 'string' ? ctx.body : (ctx.body as { id?: string } | undefined)?.id;
    if (body !== expected) throw new Error(`${req.url} should get ${expected}, but got ${body}`);
  }
  return performance.now() - started;
}

/** Nanoseconds for each request. */
export const dispatch: Task = ({ name, rows = [] }) => {
  const { middleware, probe } = SCENARIOS[name]?.(rows) ?? longInput(name);
  const app = new Koa();
  let serial = 0;
  return {
    async measure() {
      let [elapsed, count] = [0, 0];
      for (; elapsed < ROUND_MS; count += BATCH) {
        const probes = Array.from({ length: BATCH }, () => probe(serial++));
        elapsed += await timeBatch(app, middleware, probes);
      }
      return (elapsed * 1e6) / count;
    },
  };
};

export const serveTable: Task = async ({ name, rows = [] }) =>
  listen(await SERVERS[name]!(rows), cpuMeter());

/** Nanoseconds to build a URL, for each named route in turn. */
export const helper: Task = ({ name, rows = [] }) => {
  const [{ helpers }, router] = [orionRouter(rows), koaRouter(rows)];
  const calls = rows.map(([, path], at) => {
    const values = (path.match(/:\w+/g) ?? []).map((_, position) => `x${position}`);
    let position = 0;
    return {
      name: `r${at}`,
      key: `r${at}Path`,
      values,
      expected: path.replace(/:\w+/g, () => values[position++] ?? ''),
    };
  });
  return {
    measure() {
      let count = 0;
      const started = performance.now();
      for (; performance.now() - started < ROUND_MS; count += calls.length) {
        for (const call of calls) {
          const url =
            name === 'Orion'
              ? helpers[call.key]!(...call.values)
              : router.url(call.name, ...call.values);
          if (url !== call.expected) throw new Error(`Got ${String(url)}, not ${call.expected}`);
        }
      }
      return ((performance.now() - started) * 1e6) / count;
    },
  };
};

const build = (name: string, rows: readonly Row[]): unknown =>
  name === 'Orion' ? orionRouter(rows) : koaRouter(rows).routes();

/** Milliseconds to build the router. */
export const buildTime: Task = ({ name, rows = [] }) => ({
  measure() {
    const started = performance.now();
    build(name, rows);
    return performance.now() - started;
  },
});

function heapUsed(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

/** KiB of heap that the router keeps. */
export const heap: Task = ({ name, rows = [] }) => {
  const kept: unknown[] = [];
  return {
    measure() {
      const before = heapUsed();
      kept.push(build(name, rows));
      return (heapUsed() - before) / 1024;
    },
  };
};
