import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';

const USAGE = `Usage: npm run bench -- [options]
  --only A,B      Runs these sections. By default, the published sections run
  --list          Lists the sections and the jobs
  --job A,B       Runs only these jobs of the sections "requests" and "records"
  --against REF   Adds an earlier commit of Orion as a contender
  --quick         Checks that the benchmark works. Its figures mean nothing
  --rounds N      Measured rounds in each heat (5)
  --heats N       How many times each contender is started in a new process (3)
  --compiler 6|7  The version of TypeScript for the section "client" (7)
  --routes FILE   Reads the route table from a JSON array of [method, path]
  --out FILE      Saves the results as JSON
  --from A,B      Prints results saved by --out, and runs nothing. Later files replace sections
  --chart FILE    Draws the results as SVG. It needs a whole run, or --from
  --profile NAME  Profiles this contender's server in each job, and sums up the profile`;

export function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

const text = { type: 'string' } as const;
const options = {
  help: { type: 'boolean' },
  only: text,
  list: { type: 'boolean' },
  job: text,
  against: text,
  quick: { type: 'boolean', default: false },
  rounds: text,
  heats: text,
  compiler: { ...text, default: '7' },
  routes: text,
  out: text,
  from: text,
  chart: text,
  profile: text,
} as const;

function parse(): ReturnType<typeof parseArgs<{ options: typeof options }>>['values'] {
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    refuse((error as Error).message);
  }
}

export const flags = parse();
export const { quick } = flags;

if (flags.help) {
  console.log(USAGE);
  process.exit();
}
for (const file of [flags.routes ?? [], flags.from?.split(',') ?? []].flat()) {
  if (!existsSync(file)) refuse(`There is no file "${file}"`);
}
if (flags.profile && flags.only) refuse('--profile takes --job, and not --only');
if (flags.chart && !flags.from && (flags.only ?? flags.job)) {
  refuse('--chart needs a whole run. Or save each part with --out, and draw them with --from');
}

function count(flag: 'rounds' | 'heats', byDefault: number): number {
  const given = flags[flag];
  if (given === undefined) return quick ? 1 : byDefault;
  if (!/^[1-9]\d*$/.test(given)) refuse(`--${flag} takes a whole number, from 1 up`);
  return Number(given);
}

export const heats = count('heats', 3);
export const rounds = count('rounds', 5);
/** For measurements that take seconds each. */
export const fewRounds = Math.ceil(rounds / 2);

if (!['6', '7'].includes(flags.compiler)) refuse('--compiler takes 6 or 7');

/** The names that a flag lists. Without the flag, the result is `byDefault`. */
export function chosen<Name extends string>(
  flag: 'only' | 'job' | 'profile',
  all: readonly Name[],
  byDefault = all,
): readonly Name[] {
  const pick = (text: string): Name =>
    all.find((name) => name.toLowerCase() === text.toLowerCase()) ??
    refuse(`--${flag} takes ${all.join(', ')}; not "${text}"`);
  return flags[flag]?.split(',').map(pick) ?? byDefault;
}
