import { type Contender, contest } from '../contest.js';
import { fewRounds } from '../flags.js';
import { report } from '../report.js';
import { type Client, httpClient } from './clients.js';
import { answeredWith, type Exchange, form, json, request } from './exchanges.js';
import { ITEM, uploading } from './jobs.js';
import { round } from './round.js';

interface Input {
  readonly unit: string;
  /** Large enough that the input, and not the rest of the request, is much of the cost. */
  readonly usual: number;
  /** Requests of the usual size in a round. */
  readonly count: number;
  readonly exchange: (size: number) => Exchange;
}

const quantities = (size: number): ReturnType<typeof form> =>
  form(Object.fromEntries(Array.from({ length: size }, (_, at) => [`qty[sku${at}]`, '1'])));

const totalling = (total: number, text: string): Exchange => ({
  request: text,
  ...answeredWith({ total }),
});

const INPUTS: Record<string, Input> = {
  'JSON body': {
    unit: 'items',
    usual: 100,
    count: 500,
    exchange: (size) => totalling(size, request('PUT /items', json(Array(size).fill(ITEM)))),
  },
  query: {
    unit: 'keys',
    usual: 20,
    count: 1000,
    exchange: (size) => totalling(size, request(`GET /cart?${quantities(size).text}`)),
  },
  form: {
    unit: 'fields',
    usual: 50,
    count: 500,
    exchange: (size) => totalling(size, request('POST /cart', quantities(size))),
  },
  upload: { unit: 'kB', usual: 100, count: 250, exchange: (size) => uploading(size * 1000)(0) },
};

const WEIGHED = 4;
/** Room for all that those requests allocate, so that nothing is collected before it is counted. */
const ROOMY_HEAP = ['--min-semi-space-size=64', '--max-semi-space-size=64'];

async function kibEach(server: Contender, client: Client, warmUp: number): Promise<number> {
  await round(server, client, warmUp);
  const bytes = await round(server, client, WEIGHED);
  if (bytes < 0) throw new Error('Garbage was collected before it could be counted');
  return bytes / WEIGHED / 1024;
}

/** Orion's CPU and memory for a request, when its input is ten times the usual size. */
export async function compareSizes(): Promise<void> {
  for (const [kind, { unit, usual, count, exchange }] of Object.entries(INPUTS)) {
    const loads = new Map(
      [1, 10].map((times) => {
        const fixed = exchange(usual * times);
        return [
          `${usual * times} ${unit}`,
          { client: httpClient(() => fixed), count: count / times },
        ];
      }),
    );
    const names = [...loads.keys()];
    const schedule = { rounds: fewRounds, warmUps: 3, heats: 1 };
    const time = await contest({ task: 'sizedCpu' }, names, schedule, async (server, name) => {
      const load = loads.get(name)!;
      return (await round(server, load.client, load.count)) / load.count;
    });
    report(`Ten times the ${kind}, CPU`, time, 'µs', names[0]!);
    const memory = await contest(
      { task: 'sizedMemory' },
      names,
      { ...schedule, warmUps: 1, nodeFlags: ROOMY_HEAP },
      (server, name) => kibEach(server, loads.get(name)!.client, loads.get(name)!.count / 5),
    );
    report(`Ten times the ${kind}, memory allocated`, memory, 'KiB', names[0]!);
  }
}
