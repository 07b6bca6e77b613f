import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { alternate } from '../contest.js';
import { heats, quick, rounds } from '../flags.js';
import { EARLIER, locate } from '../release.js';
import { AGAINST_EARLIER, type Table } from '../report.js';
import { pick } from '../samples.js';
import { scratchProject } from '../scratch.js';
import { APPS, filesOf } from './apps.js';

const RUNNER = fileURLToPath(new URL('run.mjs', import.meta.url));
const TIMEOUT_MS = 30_000;

function run<Key extends string>(file: string, mode: 'time' | 'count'): Record<Key, number> {
  const output = execFileSync(process.execPath, [RUNNER, file, mode], {
    env: { ...process.env, NODE_ENV: 'production' },
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
  });
  return JSON.parse(output) as Record<Key, number>;
}

export async function compareStartUp(): Promise<Table[]> {
  const names = [...Object.keys(APPS), ...EARLIER];
  const folders = new Map(
    names.map((contender) => {
      const { root, name } = locate(contender);
      return [contender, scratchProject(filesOf(APPS[name]!), root)];
    }),
  );
  const tables: Table[] = [];
  for (const [way, file] of Object.entries({ import: 'app.mjs', require: 'app.cjs' })) {
    const appOf = (name: string): string => join(folders.get(name)!, file);
    // Counting comes first, so that the files are in the system's cache when they are timed.
    const counts = await alternate(names, { rounds: 1 }, (name) =>
      run<'modules'>(appOf(name), 'count'),
    );
    const times = await alternate(names, { rounds: rounds * heats, turns: quick ? 1 : 2 }, (name) =>
      run<'ready' | 'responded'>(appOf(name), 'time'),
    );
    tables.push({
      title: `Loading the framework with \`${way}\` and declaring one route, in a new process`,
      measurements: [
        { id: `start-up by ${way}`, title: 'Ready, ms', samples: pick(times, 'ready') },
        { title: 'First response, ms', samples: pick(times, 'responded') },
        { title: 'Modules loaded', samples: pick(counts, 'modules') },
      ],
      comparisons: [['Orion', '@koa/router'], ...AGAINST_EARLIER],
    });
  }
  return tables;
}
