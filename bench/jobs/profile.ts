import { mkdtempSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Contender } from '../contest.js';
import { chosen, rounds } from '../flags.js';
import { contendersFor } from './contenders.js';
import { JOBS } from './jobs.js';
import { round } from './round.js';

// Long enough that starting and warming up are a small part of the profile.
const ROUND_LENGTH = 5;

/** Loads one server at a time under `--cpu-prof`, and says where its profile is. */
export async function profile(): Promise<void> {
  for (const job of chosen('job', [...JOBS.keys()])) {
    const { client, count } = JOBS.get(job)!;
    for (const name of chosen('profile', await contendersFor(job))) {
      const folder = mkdtempSync(join(tmpdir(), `orion-profile-${job}-`));
      const server = await Contender.start({ task: 'cpu', name, job }, [
        '--cpu-prof',
        `--cpu-prof-dir=${folder}`,
      ]);
      for (let done = 0; done < rounds; done++) await round(server, client, count * ROUND_LENGTH);
      await server.stop();
      // Each thread writes one, and the main thread's number is 0.
      const file = readdirSync(folder).find((each) => /\.0\.\d+\.cpuprofile$/.test(each));
      console.log(
        `${name}, ${job}, ${rounds * count * ROUND_LENGTH} requests: ${join(folder, file!)}`,
      );
    }
  }
}
