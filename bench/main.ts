import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { chart } from './chart.js';
import { chosen, flags, refuse } from './flags.js';
import { profile } from './jobs/profile.js';
import { machine, type Results, takeTables } from './report.js';
import { SECTIONS } from './routing/sections.js';

function write(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

async function run(): Promise<Results> {
  const names = chosen('only', Object.keys(SECTIONS));
  if (flags.chart && !names.includes('jobs')) refuse('--chart needs the section "jobs"');
  const results: Results = { machine, sections: {} };
  console.log(machine);
  for (const name of names) {
    const started = performance.now();
    await SECTIONS[name]!();
    console.log(`\n(${name}: ${Math.round((performance.now() - started) / 1000)} s)`);
    results.sections[name] = takeTables();
    // After each section, so that a run cut short keeps what it has.
    if (flags.out) write(flags.out, `${JSON.stringify(results, null, 2)}\n`);
  }
  return results;
}

if (flags.profile) {
  await profile();
} else {
  const results = flags.from
    ? (JSON.parse(readFileSync(flags.from, 'utf8')) as Results)
    : await run();
  const jobs = results.sections.jobs;
  if (flags.chart) {
    write(flags.chart, chart(jobs ?? refuse(`${flags.from} has no jobs to draw`), results.machine));
  }
}
