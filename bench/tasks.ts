import { once } from 'node:events';
import { IncomingMessage, ServerResponse } from 'node:http';
import { type AddressInfo, Socket } from 'node:net';
import Koa, { type Context, type Middleware } from 'koa';
import { longInput } from './long-input.js';
import { koaRouter, orionRouter } from './routers.js';
import { REST_ANSWER, SCENARIOS } from './scenarios.js';
import { SERVERS } from './servers.js';
import type { Probe, Row } from './tables.js';
import { orion } from 'koa-orion';

/** Sets a contender up, and returns what takes one measurement of it. */
type Task = (
  name: string,
  rows: readonly Row[],
) => (() => number | Promise<number>) | Promise<() => number>;

const BATCH = 200;
const ROUND_MS = 50;
const DONE = Promise.resolve();
const socket = new Socket();

/** A flat string that no cache has seen, as the HTTP parser makes them. */
const fresh = (text: string): string => Buffer.from(text, 'latin1').toString('latin1');

function exchangeFor({ method, url, headers = {}, expected }: Probe): {
  req: IncomingMessage;
  res: ServerResponse;
  expected: string;
} {
  const req = new IncomingMessage(socket);
  req.httpVersionMajor = 1;
  req.method = method;
  req.url = fresh(url);
  req.headers = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name, fresh(value)]),
  );
  const res = new ServerResponse(req);
  res.statusCode = 404;
  return { req, res, expected };
}

/** Milliseconds from making each context to its middleware's end. Requests are made off the clock. */
async function timeBatch(
  app: Koa,
  middleware: Middleware,
  probes: readonly Probe[],
): Promise<number> {
  const exchanges = probes.map(exchangeFor);
  const started = performance.now();
  for (const { req, res, expected } of exchanges) {
    const ctx = app.createContext(req, res) as Context;
    await middleware(ctx, () => ((ctx.body = REST_ANSWER), DONE));
    const answer =
      typeof ctx.body === 'string' ? ctx.body : (ctx.body as { id?: string } | undefined)?.id;
    if (answer !== expected) {
      throw new Error(`${req.url} was answered with ${answer}, not ${expected}`);
    }
  }
  return performance.now() - started;
}

function heapUsed(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

const build = (name: string, rows: readonly Row[]): unknown =>
  name === 'Orion' ? orionRouter(rows) : koaRouter(rows).routes();

export const TASKS = {
  /** Nanoseconds a request. */
  dispatch(name, rows) {
    const { middleware, probe } = SCENARIOS[name]?.(rows) ?? longInput(name);
    const app = new Koa();
    let serial = 0;
    return async () => {
      let [elapsed, count] = [0, 0];
      for (; elapsed < ROUND_MS; count += BATCH) {
        elapsed += await timeBatch(
          app,
          middleware,
          Array.from({ length: BATCH }, () => probe(serial++)),
        );
      }
      return (elapsed * 1e6) / count;
    };
  },

  /** The port that it listens on. */
  async serve(name, rows) {
    const server = await SERVERS[name]!(rows);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return () => (server.address() as AddressInfo).port;
  },

  /** Nanoseconds a call, through the named routes in turn. */
  helper(name, rows) {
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
    return () => {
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
    };
  },

  /** Milliseconds to build the router. */
  startUp: (name, rows) => () => {
    const started = performance.now();
    build(name, rows);
    return performance.now() - started;
  },

  /** Bytes that the router holds. */
  heap: (name, rows) => {
    const kept: unknown[] = [];
    return () => {
      const before = heapUsed();
      kept.push(build(name, rows));
      return heapUsed() - before;
    };
  },

  /** The heap after each 100,000 requests with distinct URLs, hosts and Accept headers. */
  growth() {
    const app = new Koa();
    const routes = orion((r) =>
      r.subdomain(':shop', (shop) =>
        shop.get(':id', (ctx) => ({ id: ctx.routes.itemPath!(ctx.params.id) }), {
          accept: ['json', 'image/*'],
          helper: 'item',
        }),
      ),
    );
    let serial = 0;
    const probe = (): Probe => {
      const url = `/${++serial}`;
      return {
        method: 'GET',
        url,
        expected: url,
        headers: { host: `s${serial}.example.com`, accept: `image/x${serial}, */*;q=0.1` },
      };
    };
    return async () => {
      for (let sent = 0; sent < 100_000; sent += BATCH) {
        await timeBatch(app, routes, Array.from({ length: BATCH }, probe));
      }
      return heapUsed();
    };
  },
} satisfies Record<string, Task>;
