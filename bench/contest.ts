import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { heats as usualHeats } from './flags.js';
import type { Assignment } from './worker.js';

/** One contender, in a process of its own. */
export class Contender {
  /** The loopback port that it listens on, if it is a server. */
  port = 0;
  readonly #child: ChildProcess;

  private constructor(nodeFlags: readonly string[]) {
    this.#child = fork(new URL('worker.ts', import.meta.url), {
      execArgv: [...process.execArgv, '--expose-gc', ...nodeFlags],
      env: { ...process.env, NODE_ENV: 'production' },
    });
  }

  static async start(
    assignment: Assignment,
    nodeFlags: readonly string[] = [],
  ): Promise<Contender> {
    const contender = new Contender(nodeFlags);
    contender.port = await contender.#ask(assignment);
    return contender;
  }

  measure(): Promise<number> {
    return this.#ask({});
  }

  /** Lets it exit by itself, so that a profile is written. */
  async stop(): Promise<void> {
    if (!this.#child.connected) return;
    this.#child.disconnect();
    await once(this.#child, 'exit');
  }

  #ask(message: object): Promise<number> {
    return new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error('A contender failed'));
      this.#child.once('exit', fail).once('message', (value: number) => {
        this.#child.off('exit', fail);
        resolve(value);
      });
      this.#child.send(message);
    });
  }
}

export type Samples = Record<string, number[]>;

/** Takes turns, each round starting one further on, so that a drifting machine favours nobody. */
export async function alternate(
  names: readonly string[],
  rounds: number,
  warmUps: number,
  measure: (name: string) => Promise<number>,
): Promise<Samples> {
  const samples: Samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < warmUps + rounds; round++) {
    const first = round % names.length;
    for (const name of [...names.slice(first), ...names.slice(0, first)]) {
      const value = await measure(name);
      if (round >= warmUps) samples[name]?.push(value);
    }
  }
  return samples;
}

interface Schedule {
  readonly rounds: number;
  readonly warmUps?: number;
  /** Two processes with the same code can differ by a tenth, as the compiler and the heap fall out. */
  readonly heats?: number;
  readonly nodeFlags?: readonly string[];
}

/** Starts a process for each name and alternates between them, several times over. */
export async function contest(
  assignment: Omit<Assignment, 'name'>,
  names: readonly string[],
  { rounds, warmUps = 8, heats = usualHeats, nodeFlags }: Schedule,
  measure: (contender: Contender, name: string) => Promise<number> = (contender) =>
    contender.measure(),
): Promise<Samples> {
  const samples: Samples = {};
  for (let heat = 0; heat < heats; heat++) {
    const contenders = new Map<string, Contender>();
    try {
      await Promise.all(
        names.map(async (name) =>
          contenders.set(name, await Contender.start({ ...assignment, name }, nodeFlags)),
        ),
      );
      const results = await alternate(names, rounds, warmUps, (name) =>
        measure(contenders.get(name)!, name),
      );
      for (const name of names) (samples[name] ??= []).push(...(results[name] ?? []));
    } finally {
      await Promise.all([...contenders.values()].map((contender) => contender.stop()));
    }
  }
  return samples;
}

export function median(values: readonly number[] = []): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

/** The median of the ratios within each round. */
export function ratio(samples: Samples, name: string, to: string): number {
  return median(samples[name]?.map((value, round) => value / (samples[to]?.[round] ?? NaN)));
}
