import { contest, ownReading, withContender } from '../contest.js';
import { chosen, quick } from '../flags.js';
import { EARLIER } from '../release.js';
import { AGAINST_EARLIER, type Comparison, type Measurement, type Table } from '../report.js';
import { meansOf } from '../samples.js';
import type { Assignment } from '../worker.js';
import { CONTENDER_NAMES, contendersFor } from './contenders.js';
import { JOB_NAMES, type JobName, JOBS, RECORD_JOBS, REQUEST_JOBS } from './jobs.js';
import { load } from './load.js';

const TITLE = 'Server CPU for each request, in microseconds';

// V8 is still optimizing a server after ten thousand requests, and that CPU would be counted.
const SCHEDULE = { warmUps: 10, turns: quick ? 1 : 10 };

const AGAINST_HAND: Comparison[] = [
  ['Orion', 'Koa by hand'],
  ['Orion + z.compile', 'Koa by hand + z.compile'],
];

const selected = (jobs: object): JobName[] => chosen('job', JOB_NAMES).filter((job) => job in jobs);

/** An earlier commit may lack a feature that a job uses. It is then left out, with a note. */
async function earlierContenders(job: JobName, notes: string[]): Promise<string[]> {
  const { title, client } = JOBS[job];
  try {
    for (const name of EARLIER) {
      await withContender({ task: 'job', job, name }, (server) => load(server, client, 1));
    }
    return EARLIER;
  } catch (error) {
    const [reason] = (error as Error).message.split('\n');
    notes.push(`The earlier commit cannot run "${title}". ${reason}`);
    return [];
  }
}

async function compareJobs(jobs: object, comparisons: readonly Comparison[]): Promise<Table[]> {
  const measurements: Measurement[] = [];
  const notes: string[] = [];
  for (const job of selected(jobs)) {
    const { title, client } = JOBS[job];
    const count = quick ? 20 : JOBS[job].count;
    const names = [...(await contendersFor(job)), ...(await earlierContenders(job, notes))];
    const turns = await contest({ task: 'job', job }, names, SCHEDULE, async (server, name) => {
      try {
        return (await load(server, client, count)) / count;
      } catch (cause) {
        throw new Error(`${name} failed the job "${job}"`, { cause });
      }
    });
    measurements.push({ id: job, title, samples: meansOf(turns, SCHEDULE.turns) });
  }
  if (measurements.length === 0) return [];
  return [{ title: TITLE, measurements, comparisons: [...comparisons, ...AGAINST_EARLIER], notes }];
}

export const compareRequests = (): Promise<Table[]> =>
  compareJobs(REQUEST_JOBS, [['Orion', ['Koa stack', 'Fastify', 'Fastify + zod', 'Hono']]]);

export const compareRecords = (): Promise<Table[]> =>
  compareJobs(RECORD_JOBS, [
    ...AGAINST_HAND,
    ['Orion', 'Fastify'],
    ['Orion + z.compile', 'Fastify'],
  ]);

export async function compareInProcess(): Promise<Table[]> {
  const names = [
    ...CONTENDER_NAMES.filter((name) => AGAINST_HAND.flat().includes(name)),
    ...EARLIER,
  ];
  const measurements: Measurement[] = [];
  for (const job of ['list', 'list-1000'] as const) {
    const assignment: Omit<Assignment, 'name'> = { task: 'jobInProcess', job };
    const turns = await contest(assignment, names, SCHEDULE, ownReading);
    measurements.push({ title: JOBS[job].title, samples: meansOf(turns, SCHEDULE.turns) });
  }
  return [
    {
      title: 'Time from a request to its JSON text, with no socket, in microseconds',
      measurements,
      comparisons: [...AGAINST_HAND, ...AGAINST_EARLIER],
    },
  ];
}
