import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { alternate, Contender, contest, median, ratio, type Samples } from './contest.js';
import { load } from './load.js';
import { LONG_INPUTS } from './long-input.js';
import { BARE, BARE_ANSWER, KOA_ROUTERS } from './routers.js';
import { SERVERS } from './servers.js';
import { baseTable, copies, probeOf, type Row } from './tables.js';
import { typeCheck } from './type-check.js';

const { values: flags } = parseArgs({
  options: {
    routes: { type: 'string' },
    only: { type: 'string' },
    rounds: { type: 'string', default: '15' },
  },
});
const rounds = Number(flags.rounds);
const fewRounds = Math.ceil(rounds / 2);
const small = baseTable(flags.routes);
const large = copies(small, 10);

function print(title: string, samples: Samples, unit: string, against: string): void {
  console.log(`\n${title}`);
  for (const [name, values] of Object.entries(samples)) {
    const figure = median(values).toLocaleString('en', {
      maximumFractionDigits: median(values) < 100 ? 1 : 0,
    });
    console.log(
      `  ${name.padEnd(20)}${figure.padStart(10)} ${unit.padEnd(6)}${ratio(samples, name, against).toFixed(2).padStart(8)} × ${against}`,
    );
  }
}

/** In a new process each time, as a start-up is. */
async function cold(task: 'startUp' | 'heap', name: string, rows: readonly Row[]): Promise<number> {
  const contender = await Contender.start({ task, name, rows });
  return contender.measure().finally(() => contender.stop());
}

const SECTIONS: Record<string, () => Promise<void>> = {
  async dispatch() {
    for (const rows of [small, large]) {
      const samples = await contest(
        { task: 'dispatch', rows },
        [...Object.keys(KOA_ROUTERS), 'Orion, a miss'],
        rounds,
      );
      const peers = Object.keys(KOA_ROUTERS).filter((name) => name !== BARE && name !== 'Orion');
      const [fastest = ''] = peers.toSorted((a, b) => median(samples[a]) - median(samples[b]));
      print(`Dispatch, ${rows.length} routes`, samples, 'ns', fastest);
    }
  },
  async http() {
    for (const rows of [small, large]) {
      let serial = 0;
      const samples = await contest(
        { task: 'serve', rows },
        Object.keys(SERVERS),
        rounds,
        async (server, name) =>
          load(await server.measure(), () => ({
            ...probeOf(rows, serial++),
            ...(name === BARE && { expected: BARE_ANSWER }),
          })),
      );
      print(`HTTP, ${rows.length} routes`, samples, 'req/s', BARE);
    }
  },
  async features() {
    for (const pair of [
      ['plain route', 'constrained action'],
      ['one host', '1,000 hosts'],
    ] as const) {
      print(
        `Dispatch, ${pair[1]}`,
        await contest({ task: 'dispatch', rows: [] }, pair, rounds),
        'ns',
        pair[0],
      );
    }
  },
  async helpers() {
    print(
      `A helper call, ${small.length} routes`,
      await contest({ task: 'helper', rows: small }, ['Orion', '@koa/router'], rounds),
      'ns',
      'Orion',
    );
  },
  async 'start-up'() {
    const both = ['@koa/router', 'Orion'];
    print(
      `Start-up, ${large.length} routes`,
      await alternate(both, fewRounds, 0, (name) => cold('startUp', name, large)),
      'ms',
      '@koa/router',
    );
    print(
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
    print(
      'Orion’s start-up, a route',
      await alternate([...sizes.keys()], fewRounds, 0, perRoute),
      'µs',
      `${large.length} routes`,
    );
  },
  async growth() {
    const contender = await Contender.start({ task: 'growth', name: 'Orion', rows: [] });
    const heap: number[] = [];
    for (let step = 0; step < 11; step++) heap.push((await contender.measure()) / 1024);
    contender.stop();
    print(
      'Heap, over distinct URLs, hosts and Accept headers',
      { before: heap.slice(0, 1), 'a million later': heap.slice(-1) },
      'KiB',
      'before',
    );
  },
  async length() {
    for (const part of LONG_INPUTS) {
      const sizes = [`${part}, 2 KB`, `${part}, 16 KB`] as const;
      print(
        `Eight times the ${part}`,
        await contest({ task: 'dispatch', rows: [] }, sizes, fewRounds),
        'ns',
        sizes[0],
      );
    }
  },
  async types() {
    print(
      'Checking 1,000 routes, TypeScript 6',
      await typeCheck('typescript', fewRounds),
      'ms',
      '@koa/router',
    );
    print(
      'Checking 1,000 routes, TypeScript 7',
      await typeCheck('typescript7', fewRounds),
      'ms',
      '@koa/router',
    );
  },
};

const chosen = flags.only?.split(',') ?? Object.keys(SECTIONS);
if (!(rounds >= 1) || chosen.some((name) => !(name in SECTIONS))) {
  console.error(
    `Usage: npm run bench -- [--routes FILE] [--rounds N] [--only ${Object.keys(SECTIONS).join(',')}]`,
  );
  process.exit(2);
}
console.log(`Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}`);
for (const name of chosen) await SECTIONS[name]?.();
