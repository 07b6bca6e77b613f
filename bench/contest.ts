import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { compiledWorker } from './compile.js';
import { heats as defaultHeats, quick, rounds as defaultRounds } from './flags.js';
import { locate } from './release.js';
import type { Samples } from './samples.js';
import type { Assignment, Reply } from './worker.js';

/** One contender, in a process of its own. */
export class Contender {
  /** The loopback port that it listens on, if it is a server. */
  port = 0;
  readonly #name: string;
  readonly #child: ChildProcess;

  private constructor(name: string, child: ChildProcess) {
    this.#name = name;
    this.#child = child;
  }

  static async start(
    assignment: Assignment,
    nodeFlags: readonly string[] = [],
  ): Promise<Contender> {
    const { root, name } = locate(assignment.name);
    const child = fork(compiledWorker(root), {
      execArgv: ['--expose-gc', ...nodeFlags],
      env: { ...process.env, NODE_ENV: 'production' },
    });
    const contender = new Contender(assignment.name, child);
    try {
      contender.port = await contender.#ask({ ...assignment, name });
    } catch (error) {
      await contender.stop();
      throw error;
    }
    return contender;
  }

  measure(): Promise<number> {
    return this.#ask({});
  }

  /** Lets the process exit by itself, so that it can write a profile. */
  async stop(): Promise<void> {
    if (!this.#child.connected) return;
    this.#child.disconnect();
    await once(this.#child, 'exit');
  }

  #ask(message: object): Promise<number> {
    return new Promise((resolve, reject) => {
      const fail = (reason: string): void => reject(new Error(`${this.#name}: ${reason}`));
      const onExit = (): void => fail('the process ended');
      this.#child.once('exit', onExit).once('message', (reply: Reply) => {
        this.#child.off('exit', onExit);
        if ('error' in reply) fail(reply.error);
        else resolve(reply.value);
      });
      this.#child.send(message);
    });
  }
}

/** Starts a contender in a new process, uses it and stops it. */
export async function withContender<Result>(
  assignment: Assignment,
  use: (contender: Contender) => Promise<Result>,
): Promise<Result> {
  const contender = await Contender.start(assignment);
  return use(contender).finally(() => contender.stop());
}

interface Schedule {
  readonly rounds?: number;
  /** Rounds that run first and are not counted. */
  readonly warmUps?: number;
  /**
   * How many times each name is measured in a round. A shared machine changes its speed within a
   * second, so many short turns are fairer than one long turn.
   */
  readonly turns?: number;
  /** Two processes with the same code can differ by a tenth, so each heat starts new processes. */
  readonly heats?: number;
}

/**
 * Measures each name once in each turn. Each turn starts with a different name, so that a change in
 * the machine's speed affects all names alike.
 */
export async function alternate<Value>(
  names: readonly string[],
  { rounds = defaultRounds, warmUps = 0, turns = 1 }: Omit<Schedule, 'heats'>,
  measure: (name: string) => Value | Promise<Value>,
): Promise<Samples<Value>> {
  const samples: Samples<Value> = Object.fromEntries(names.map((name) => [name, []]));
  const uncounted = quick ? 0 : warmUps * turns;
  for (let turn = 0; turn < uncounted + rounds * turns; turn++) {
    const first = turn % names.length;
    for (const name of [...names.slice(first), ...names.slice(0, first)]) {
      const value = await measure(name);
      if (turn >= uncounted) samples[name]?.push(value);
    }
  }
  return samples;
}

/** Starts a process for each name and alternates between them. This is repeated for each heat. */
export async function contest<Value>(
  assignment: Omit<Assignment, 'name'>,
  names: readonly string[],
  { rounds, warmUps = 4, turns, heats = defaultHeats }: Schedule,
  measure: (contender: Contender, name: string) => Promise<Value>,
): Promise<Samples<Value>> {
  const samples: Samples<Value> = {};
  for (let heat = 0; heat < heats; heat++) {
    const starts = names.map((name) => Contender.start({ ...assignment, name }));
    try {
      const contenders = await Promise.all(starts);
      const results = await alternate(names, { rounds, warmUps, turns }, (name) =>
        measure(contenders[names.indexOf(name)]!, name),
      );
      for (const name of names) (samples[name] ??= []).push(...(results[name] ?? []));
    } finally {
      await Promise.allSettled(starts.map(async (start) => (await start).stop()));
    }
  }
  return samples;
}

/** The measurement for a contender that times itself. */
export const ownReading = (contender: Contender): Promise<number> => contender.measure();
