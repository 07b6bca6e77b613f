import { setTimeout as sleep } from 'node:timers/promises';
import { type Contender, contest } from '../contest.js';
import { connectHttp } from '../jobs/clients.js';
import { type Exchange, request } from '../jobs/exchanges.js';
import { EARLIER } from '../release.js';
import { AGAINST_EARLIER, type Table } from '../report.js';
import { pick } from '../samples.js';
import { row, ROW_COUNT } from './rows.js';

const PEER = 'Koa with Readable.from';
const PING = { request: request('GET /ping'), status: 200, type: 'text/plain', body: 'pong' };

/** Downloads the rows while a second connection sends small requests. Times are in milliseconds. */
async function download(
  server: Contender,
  rows: Exchange,
): Promise<Record<'time' | 'cpu' | 'wait', number>> {
  const [main, other] = await Promise.all([connectHttp(server.port), connectHttp(server.port)]);
  let [finished, time, wait] = [false, 0, 0];

  async function pingUntilFinished(): Promise<void> {
    while (!finished) {
      const sent = performance.now();
      (await other.send(PING.request)).check(PING);
      wait = Math.max(wait, performance.now() - sent);
      await sleep(1);
    }
  }

  try {
    await server.measure();
    const started = performance.now();
    const downloading = main.send(rows.request).finally(() => {
      time = performance.now() - started;
      finished = true;
    });
    const [response] = await Promise.all([downloading, pingUntilFinished()]);
    const cpu = (await server.measure()) / 1000;
    // Checking takes time, so it comes after the measurements.
    response.check(rows);
    return { time, cpu, wait };
  } finally {
    main.close();
    other.close();
  }
}

export async function compareStreams(): Promise<Table[]> {
  const body = Array.from({ length: ROW_COUNT }, (_, at) => row(at)).join('');
  const rows = { request: request('GET /rows'), status: 200, type: 'text/csv', body };
  const names = ['Orion', PEER, ...EARLIER];
  const samples = await contest({ task: 'stream' }, names, { warmUps: 2 }, (server) =>
    download(server, rows),
  );
  return [
    {
      title: `Sending ${ROW_COUNT.toLocaleString('en')} short rows from a generator, in milliseconds`,
      measurements: [
        { title: 'Download', samples: pick(samples, 'time') },
        { title: 'Server CPU', samples: pick(samples, 'cpu') },
        { title: 'Longest wait of another request', samples: pick(samples, 'wait') },
      ],
      comparisons: [['Orion', PEER], ...AGAINST_EARLIER],
    },
  ];
}
