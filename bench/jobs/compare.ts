import { contest, median } from '../contest.js';
import { chosen, rounds } from '../flags.js';
import { report } from '../report.js';
import { BARE } from '../routing/routers.js';
import { contendersFor } from './contenders.js';
import { JOBS } from './jobs.js';
import { round } from './round.js';

/** Server CPU for each request of each job, against the best peer's. */
export async function compareJobs(): Promise<void> {
  for (const job of chosen('job', [...JOBS.keys()])) {
    const { title, client, count } = JOBS.get(job)!;
    const names = await contendersFor(job);
    const samples = await contest(
      { task: 'cpu', job },
      names,
      { rounds },
      async (server) => (await round(server, client, count)) / count,
    );
    const peers = names.filter((name) => name !== 'Orion' && name !== BARE);
    const [best = ''] = peers.toSorted((a, b) => median(samples[a]) - median(samples[b]));
    report(title, samples, 'µs', best);
  }
}
