import { alternate, contest, ownReading, withContender } from '../contest.js';
import { fewRounds, flags } from '../flags.js';
import { EARLIER } from '../release.js';
import { AGAINST_EARLIER, type Measurement, type Table } from '../report.js';
import type { Samples } from '../samples.js';
import { load } from './load.js';
import { LONG_INPUTS } from './long-input.js';
import { BARE, BARE_BODY, KOA_ROUTERS } from './routers.js';
import { SERVERS } from './servers.js';
import { baseTable, copies, probeOf, type Row } from './tables.js';
import { typeCheck } from './type-check.js';

const small = baseTable(flags.routes);
const large = copies(small, 10);

const sizeOf = (rows: readonly Row[]): string => `${rows.length.toLocaleString('en')} routes`;

async function atBothSizes(
  measure: (rows: readonly Row[]) => Promise<Samples>,
): Promise<Measurement[]> {
  return [
    { title: sizeOf(small), samples: await measure(small) },
    { title: sizeOf(large), samples: await measure(large) },
  ];
}

export async function compareDispatch(): Promise<Table[]> {
  const routers = Object.keys(KOA_ROUTERS);
  const names = [...routers, 'Orion, no route matches', ...EARLIER];
  const peers = routers.filter((name) => name !== BARE && name !== 'Orion');
  return [
    {
      title: 'Time from creating a Koa context to the end of the handler, in nanoseconds',
      measurements: await atBothSizes((rows) =>
        contest({ task: 'dispatch', rows }, names, {}, ownReading),
      ),
      comparisons: [['Orion', peers], ['Orion', '@koa/router'], ...AGAINST_EARLIER],
    },
  ];
}

export async function compareThroughput(): Promise<Table[]> {
  let serial = 0;
  const names = [...Object.keys(SERVERS), ...EARLIER];
  const measurements = await atBothSizes((rows) =>
    contest({ task: 'serveTable', rows }, names, {}, (server, name) =>
      load(server.port, () => ({
        ...probeOf(rows, serial++),
        ...(name === BARE && { expected: BARE_BODY }),
      })),
    ),
  );
  return [
    {
      title: 'Requests a second',
      measurements,
      comparisons: [['Orion', BARE], ...AGAINST_EARLIER],
    },
  ];
}

export async function compareFeatures(): Promise<Table[]> {
  const comparisons = [
    ['constrained action', 'plain route'],
    ['1,000 hosts', 'one host'],
  ] as const;
  const samples = await contest({ task: 'dispatch' }, comparisons.flat(), {}, ownReading);
  return [{ title: 'A dispatch', measurements: [{ title: 'Nanoseconds', samples }], comparisons }];
}

export async function compareHelpers(): Promise<Table[]> {
  const names = ['Orion', '@koa/router', ...EARLIER];
  const samples = await contest({ task: 'helper', rows: small }, names, {}, ownReading);
  return [
    {
      title: `Building a URL, with ${sizeOf(small)}`,
      measurements: [{ title: 'Nanoseconds', samples }],
      comparisons: [['Orion', '@koa/router'], ...AGAINST_EARLIER],
    },
  ];
}

export async function compareBuild(): Promise<Table[]> {
  const huge = copies(small, 100);
  const inNewProcesses = (task: 'buildTime' | 'heap', rows: readonly Row[]): Promise<Samples> =>
    alternate(['Orion', '@koa/router', ...EARLIER], { rounds: fewRounds }, (name) =>
      withContender({ task, name, rows }, ownReading),
    );
  return [
    {
      title: 'Building a router',
      measurements: [
        { title: `${sizeOf(large)}, ms`, samples: await inNewProcesses('buildTime', large) },
        { title: `${sizeOf(huge)}, ms`, samples: await inNewProcesses('buildTime', huge) },
        { title: `${sizeOf(large)}, KiB of heap`, samples: await inNewProcesses('heap', large) },
      ],
      comparisons: [['Orion', '@koa/router'], ...AGAINST_EARLIER],
    },
  ];
}

export async function compareLengths(): Promise<Table[]> {
  const measurements: Measurement[] = [];
  for (const part of LONG_INPUTS) {
    const [short, long] = [`${part}, 2 KB`, `${part}, 16 KB`];
    const samples = await contest({ task: 'dispatch' }, [short, long], { heats: 1 }, ownReading);
    measurements.push({
      title: part,
      samples: { '2 KB': samples[short]!, '16 KB': samples[long]! },
    });
  }
  return [{ title: 'A dispatch, in nanoseconds', measurements, comparisons: [['16 KB', '2 KB']] }];
}

export async function compareTypes(): Promise<Table[]> {
  return [
    {
      title: 'Type-checking 1,000 routes, in milliseconds',
      measurements: [
        { title: 'TypeScript 6', samples: await typeCheck('typescript', fewRounds) },
        { title: 'TypeScript 7', samples: await typeCheck('typescript7', fewRounds) },
      ],
      comparisons: [['Orion', '@koa/router']],
    },
  ];
}
