import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename, dirname } from 'node:path';
import { chart } from './chart.js';
import { chosen, flags, quick, refuse } from './flags.js';
import { JOBS } from './jobs/jobs.js';
import { profile } from './jobs/profile.js';
import { markdown, type Results, type Table } from './report.js';
import { writeFiles } from './scratch.js';
import { PUBLISHED, SECTIONS } from './sections.js';

const write = (file: string, text: string): void =>
  writeFiles(dirname(file), { [basename(file)]: text });

function printHeading({ machine, quick }: Results): void {
  console.log(quick ? `${machine}\nThis is a quick run. Its figures mean nothing.` : machine);
}

function printSection(name: string, tables: readonly Table[]): void {
  console.log(`\n## ${name}\n\n${tables.map(markdown).join('\n\n')}`);
}

async function run(): Promise<Results> {
  const byDefault = flags.job ? ['requests', 'records'] : Object.keys(PUBLISHED);
  const names = chosen('only', Object.keys(SECTIONS), byDefault);
  const machine = `Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}`;
  const results: Results = { machine, quick, sections: {} };
  printHeading(results);
  for (const name of names) {
    const started = performance.now();
    const [, runSection] = SECTIONS[name]!;
    const tables = await runSection();
    if (tables.length === 0) continue;
    results.sections[name] = tables;
    printSection(name, tables);
    console.error(`\n(${name} took ${Math.round((performance.now() - started) / 1000)} s)`);
    // Saved after each section, so that an interrupted run keeps its results.
    if (flags.out) write(flags.out, `${JSON.stringify(results, null, 2)}\n`);
  }
  if (Object.keys(results.sections).length === 0) refuse('These sections have none of these jobs');
  return results;
}

function read(files: readonly string[]): Results {
  const results = files
    .map((file) => JSON.parse(readFileSync(file, 'utf8')) as Results)
    .reduce((all, next) => {
      if (next.machine !== all.machine) refuse('--from takes runs of one machine and one Node');
      const sections = { ...all.sections, ...next.sections };
      return { machine: all.machine, quick: all.quick || next.quick, sections };
    });
  printHeading(results);
  for (const [name, tables] of Object.entries(results.sections)) printSection(name, tables);
  return results;
}

if (flags.list) {
  for (const [name, [about]] of Object.entries(SECTIONS)) {
    console.log(`${name.padEnd(12)}${about}${name in PUBLISHED ? '' : ' (only with --only)'}`);
  }
  console.log('\nJobs:');
  for (const [name, { title }] of Object.entries(JOBS)) console.log(`${name.padEnd(12)}${title}`);
} else if (flags.profile) {
  await profile();
} else {
  const results = flags.from ? read(flags.from.split(',')) : await run();
  if (flags.chart) write(flags.chart, chart(results));
}
