import { once } from 'node:events';
import { IncomingMessage, type Server, ServerResponse } from 'node:http';
import { type AddressInfo, Socket } from 'node:net';
import Koa, { type Context, type Middleware } from 'koa';
import { serverFor } from '../jobs/contenders.js';
import { longInput } from './long-input.js';
import { cpuMeter } from '../meters.js';
import { koaRouter, orionRouter } from './routers.js';
import { REST_ANSWER, SCENARIOS } from './scenarios.js';
import { SERVERS } from './servers.js';
import { type Probe, type Row } from './tables.js';
import type { Assignment } from '../worker.js';

type Measure = () => number | Promise<number>;

/** What takes one measurement of a contender. A server's has its port. */
export type Meter = Measure & { readonly port?: number };

/** Sets a contender up. */
type Task = (
  setting: Required<Pick<Assignment, 'name' | 'rows'>> & Pick<Assignment, 'job'>,
) => Meter | Promise<Meter>;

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
  [req.httpVersionMajor, req.httpVersionMinor] = [1, 1];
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

async function listen(server: Server, measure: Measure): Promise<Meter> {
  if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(() => measure(), { port: (server.address() as AddressInfo).port });
}

const build = (name: string, rows: readonly Row[]): unknown =>
  name === 'Orion' ? orionRouter(rows) : koaRouter(rows).routes();

export const TASKS = {
  /** Nanoseconds a request. */
  dispatch({ name, rows }) {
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

  /** Serves a table of routes. */
  serve: async ({ name, rows }) => listen(await SERVERS[name]!(rows), cpuMeter()),

  /** Nanoseconds a call, through the named routes in turn. */
  helper({ name, rows }) {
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
  startUp:
    ({ name, rows }) =>
    () => {
      const started = performance.now();
      build(name, rows);
      return performance.now() - started;
    },

  /** Bytes that the router holds. */
  heap: ({ name, rows }) => {
    const kept: unknown[] = [];
    return () => {
      const before = heapUsed();
      kept.push(build(name, rows));
      return heapUsed() - before;
    };
  },

  /** Microseconds of CPU that a job's server has used since it was last asked. */
  cpu: async ({ name, job }) => listen(await serverFor(name, job!), cpuMeter()),
} satisfies Record<string, Task>;
