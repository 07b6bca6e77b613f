import { alternate, Contender, contest, median } from '../contest.js';
import { fewRounds, flags, rounds } from '../flags.js';
import { compareJobs } from '../jobs/compare.js';
import { load } from './load.js';
import { LONG_INPUTS } from './long-input.js';
import { report } from '../report.js';
import { BARE, BARE_ANSWER, KOA_ROUTERS } from './routers.js';
import { SERVERS } from './servers.js';
import { baseTable, copies, probeOf, type Row } from './tables.js';
import { typeCheck } from './type-check.js';

const small = baseTable(flags.routes);
const large = copies(small, 10);

/** In a new process each time, as a start-up is. */
async function cold(task: 'startUp' | 'heap', name: string, rows: readonly Row[]): Promise<number> {
  const contender = await Contender.start({ task, name, rows });
  return contender.measure().finally(() => contender.stop());
}

export const SECTIONS: Record<string, () => Promise<void>> = {
  jobs: compareJobs,
  async dispatch() {
    for (const rows of [small, large]) {
      const samples = await contest(
        { task: 'dispatch', rows },
        [...Object.keys(KOA_ROUTERS), 'Orion, a miss'],
        { rounds },
      );
      const peers = Object.keys(KOA_ROUTERS).filter((name) => name !== BARE && name !== 'Orion');
      const [fastest = ''] = peers.toSorted((a, b) => median(samples[a]) - median(samples[b]));
      report(`Dispatch, ${rows.length} routes`, samples, 'ns', fastest);
    }
  },
  async http() {
    for (const rows of [small, large]) {
      let serial = 0;
      const samples = await contest(
        { task: 'serve', rows },
        Object.keys(SERVERS),
        { rounds },
        async (server, name) =>
          load(server.port, () => ({
            ...probeOf(rows, serial++),
            ...(name === BARE && { expected: BARE_ANSWER }),
          })),
      );
      report(`HTTP, ${rows.length} routes`, samples, 'req/s', BARE);
    }
  },
  async features() {
    for (const pair of [
      ['plain route', 'constrained action'],
      ['one host', '1,000 hosts'],
    ] as const) {
      report(
        `Dispatch, ${pair[1]}`,
        await contest({ task: 'dispatch' }, pair, { rounds }),
        'ns',
        pair[0],
      );
    }
  },
  async helpers() {
    report(
      `A helper call, ${small.length} routes`,
      await contest({ task: 'helper', rows: small }, ['Orion', '@koa/router'], { rounds }),
      'ns',
      'Orion',
    );
  },
  async 'start-up'() {
    const both = ['@koa/router', 'Orion'];
    report(
      `Start-up, ${large.length} routes`,
      await alternate(both, fewRounds, 0, (name) => cold('startUp', name, large)),
      'ms',
      '@koa/router',
    );
    report(
      `Heap, ${large.length} routes`,
      await alternate(both, 1, 0, async (name) => (await cold('heap', name, large)) / 1024),
      'KiB',
      '@koa/router',
    );
    const sizes = new Map(
      [10, 50, 100].map((count) => [`${small.length * count} routes`, copies(small, count)]),
    );
    const perRoute = (name: string, rows = sizes.get(name) ?? []): Promise<number> =>
      cold('startUp', 'Orion', rows).then((ms) => (ms * 1000) / rows.length);
    report(
      'Orion’s start-up, a route',
      await alternate([...sizes.keys()], fewRounds, 0, perRoute),
      'µs',
      `${large.length} routes`,
    );
  },
  async length() {
    for (const part of LONG_INPUTS) {
      const sizes = [`${part}, 2 KB`, `${part}, 16 KB`] as const;
      report(
        `Eight times the ${part}`,
        await contest({ task: 'dispatch' }, sizes, { rounds: fewRounds, heats: 1 }),
        'ns',
        sizes[0],
      );
    }
  },
  async types() {
    report(
      'Checking 1,000 routes, TypeScript 6',
      await typeCheck('typescript', fewRounds),
      'ms',
      '@koa/router',
    );
    report(
      'Checking 1,000 routes, TypeScript 7',
      await typeCheck('typescript7', fewRounds),
      'ms',
      '@koa/router',
    );
  },
};
