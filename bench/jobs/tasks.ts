import { ServerResponse } from 'node:http';
import { fakeRequest } from '../fake-request.js';
import { cpuMeter, listen } from '../meters.js';
import type { Task } from '../worker.js';
import { serverFor } from './contenders.js';
import { publicArticles } from './records.js';

const TURN_MS = 10;
const HEADERS = { host: 'localhost', accept: 'application/json' };

/** Microseconds of CPU that a job's server has used since the last reading. */
export const overHttp: Task = async ({ name, job }) =>
  listen(await serverFor(name, job!), cpuMeter());

/** Microseconds from a request for a list to its JSON text, with no socket. */
export const inProcess: Task = async ({ name, job }) => {
  const server = await serverFor(name, job!);
  const expected = JSON.stringify(publicArticles(job === 'list-1000' ? 1000 : 100));

  async function timeOne(): Promise<number> {
    const req = fakeRequest('GET', '/articles', HEADERS);
    const res = new ServerResponse(req);
    const ended = new Promise((resolve) => Object.assign(res, { end: resolve }));
    const started = performance.now();
    server.emit('request', req, res);
    const body = await ended;
    const elapsed = performance.now() - started;
    if (String(body) !== expected) throw new Error(`Wrong body: ${String(body).slice(0, 300)}`);
    return elapsed;
  }

  return {
    async measure() {
      let [elapsed, count] = [0, 0];
      for (; elapsed < TURN_MS; count++) elapsed += await timeOne();
      return (elapsed * 1000) / count;
    },
  };
};
