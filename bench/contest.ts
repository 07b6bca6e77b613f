import { type ChildProcess, fork } from 'node:child_process';
import type { Assignment } from './worker.js';

/** One contender, in a process of its own. */
export class Contender {
  readonly #child: ChildProcess = fork(new URL('worker.ts', import.meta.url), {
    execArgv: [...process.execArgv, '--expose-gc'],
  });

  static async start(assignment: Assignment): Promise<Contender> {
    const contender = new Contender();
    await contender.#ask(assignment);
    return contender;
  }

  measure(): Promise<number> {
    return this.#ask({});
  }

  stop(): void {
    this.#child.kill();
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

// Two processes with the same code can differ by a tenth, as the compiler and the heap fall out.
const PROCESSES_EACH = 5;
const WARM_UPS = 10;

/** Starts a process for each name and alternates between them, several times over. */
export async function contest(
  { task, rows }: Omit<Assignment, 'name'>,
  names: readonly string[],
  rounds: number,
  measure: (contender: Contender, name: string) => Promise<number> = (contender) =>
    contender.measure(),
): Promise<Samples> {
  const samples: Samples = {};
  for (let heat = 0; heat < PROCESSES_EACH; heat++) {
    const contenders = new Map<string, Contender>();
    try {
      for (const name of names) contenders.set(name, await Contender.start({ task, name, rows }));
      const results = await alternate(names, rounds, WARM_UPS, (name) =>
        measure(contenders.get(name)!, name),
      );
      for (const name of names) (samples[name] ??= []).push(...(results[name] ?? []));
    } finally {
      for (const contender of contenders.values()) contender.stop();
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
