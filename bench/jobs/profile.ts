import { mkdtempSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Contender } from '../contest.js';
import { chosen, flags, quick, rounds } from '../flags.js';
import { EARLIER } from '../release.js';
import { CONTENDER_NAMES, contendersFor } from './contenders.js';
import { JOB_NAMES, JOBS } from './jobs.js';
import { load } from './load.js';
import { summarize } from './profile-summary.js';

// Long enough that starting and warming up are a small part of the profile.
const ROUND_LENGTH = quick ? 1 : 80;

/** Loads one server at a time under `--cpu-prof`, and prints where its profile is and a summary. */
export async function profile(): Promise<void> {
  const wanted = chosen('profile', [...CONTENDER_NAMES, ...EARLIER]);
  for (const job of chosen('job', JOB_NAMES)) {
    const { client, count } = JOBS[job];
    const able = [...(await contendersFor(job)), ...EARLIER];
    for (const name of wanted) {
      if (!able.includes(name)) {
        console.log(`${name} has no app for the job "${job}"`);
        if (flags.job) process.exitCode = 2;
        continue;
      }
      const folder = mkdtempSync(join(tmpdir(), `orion-profile-${job}-`));
      const server = await Contender.start({ task: 'job', name, job }, [
        '--cpu-prof',
        `--cpu-prof-dir=${folder}`,
      ]);
      for (let done = 0; done < rounds; done++) await load(server, client, count * ROUND_LENGTH);
      await server.stop();
      // Each thread writes a profile. The main thread's number is 0.
      const file = readdirSync(folder).find((each) => /\.0\.\d+\.cpuprofile$/.test(each));
      console.log(
        `${name}, ${job}, ${rounds * count * ROUND_LENGTH} requests: ${join(folder, file!)}`,
      );
      console.log(summarize(join(folder, file!)));
    }
  }
}
