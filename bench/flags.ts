import { parseArgs } from 'node:util';

const USAGE = `Usage: npm run bench -- [options]
  --only A,B      Runs these sections
  --job A,B       Runs these jobs, in the section "jobs"
  --routes FILE   Takes the table from a JSON list of [method, path]
  --rounds N      Rounds in each set of processes (10); the slower sections take half
  --heats N       Sets of processes (3)
  --out FILE      Writes the results as JSON
  --chart FILE    Draws the jobs as SVG
  --from FILE     Takes the results from an earlier --out, and runs nothing
  --profile NAME  Runs this contender's server for each job, under --cpu-prof`;

export function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

const text = { type: 'string' } as const;
const options = {
  only: text,
  job: text,
  routes: text,
  rounds: { ...text, default: '10' },
  heats: { ...text, default: '3' },
  out: text,
  chart: text,
  from: text,
  profile: text,
};

function parse(): ReturnType<typeof parseArgs<{ options: typeof options }>>['values'] {
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    refuse((error as Error).message);
  }
}

export const flags = parse();

function count(flag: 'rounds' | 'heats'): number {
  if (!/^[1-9]\d*$/.test(flags[flag])) refuse(`--${flag} takes a whole number, from 1 up`);
  return Number(flags[flag]);
}

export const heats = count('heats');
export const rounds = count('rounds');
export const fewRounds = Math.ceil(rounds / 2);

/** The names that a flag lists, or all of them without it. */
export function chosen<Name extends string>(
  flag: 'only' | 'job' | 'profile',
  all: readonly Name[],
): readonly Name[] {
  const pick = (text: string): Name =>
    all.find((name) => name.toLowerCase() === text.toLowerCase()) ??
    refuse(`--${flag} takes ${all.join(', ')}; not "${text}"`);
  return flags[flag]?.split(',').map(pick) ?? all;
}
