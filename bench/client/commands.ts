import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { flags } from '../flags.js';
import { PACKAGES, ROOT, writeFiles } from '../scratch.js';

const TIME_LIMIT_S = 45;
const TSC = join(PACKAGES, flags.compiler === '7' ? 'typescript7' : 'typescript', 'bin/tsc');

const COMPILER_OPTIONS = {
  strict: true,
  skipLibCheck: true,
  target: 'es2023',
  module: 'preserve',
  moduleResolution: 'bundler',
  lib: ['es2023', 'dom'],
  types: [],
};

/** A command that failed or took too long. */
export class CommandError extends Error {
  /** A few words for a table's cell. */
  readonly label: string;

  constructor(label: string, message: string) {
    super(message);
    this.label = label;
  }
}

async function node(cwd: string, args: string[]): Promise<{ seconds: number; output: string }> {
  const started = performance.now();
  // TypeScript 7 runs as a child of this child, so both are stopped as one process group.
  const child = spawn(process.execPath, ['--max-old-space-size=8192', ...args], {
    cwd,
    detached: true,
  });
  const stop = (): void => void process.kill(-child.pid!, 'SIGKILL');
  const timer = setTimeout(stop, TIME_LIMIT_S * 1000);
  process.prependOnceListener('exit', stop);
  child.once('exit', () => {
    clearTimeout(timer);
    process.off('exit', stop);
  });
  const [output, errors] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'exit'),
  ]);
  const seconds = (performance.now() - started) / 1000;
  if (child.exitCode === 0) return { seconds, output };
  if (seconds >= TIME_LIMIT_S) {
    throw new CommandError(`over ${TIME_LIMIT_S} s`, `It was stopped after ${TIME_LIMIT_S} s.`);
  }
  throw new CommandError('fails', (output + errors).trim().slice(0, 2000));
}

function tsc(folder: string, sources: object, options: object): ReturnType<typeof node> {
  const config = { ...sources, compilerOptions: { ...COMPILER_OPTIONS, ...options } };
  writeFiles(folder, { 'tsconfig.json': JSON.stringify(config) });
  return node(folder, [TSC]);
}

/** Type-checks a file. The memory is what the compiler reports, in MB. */
export async function check(
  folder: string,
  file: string,
): Promise<Record<'seconds' | 'memory', number>> {
  const { seconds, output } = await tsc(
    folder,
    { files: [file] },
    { noEmit: true, diagnostics: true },
  );
  return { seconds, memory: (Number(/Memory used:\s*(\d+)K/.exec(output)?.[1]) * 1024) / 1e6 };
}

/** Compiles the files that match a pattern into declarations in `built/`. Returns the seconds. */
export async function buildDeclarations(folder: string, pattern: string): Promise<number> {
  const options = {
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: 'server',
    outDir: 'built',
    // The project's packages are links. Without this, declarations cannot name their types.
    preserveSymlinks: true,
  };
  return (await tsc(folder, { include: [pattern] }, options)).seconds;
}

/** Writes Orion's client to `built/api.mjs`. Returns the seconds. */
export async function generateClient(folder: string): Promise<number> {
  const command = join(ROOT, 'dist/cli/main.js');
  const args = [command, 'client', 'server/app.ts', '--out', 'built/api.mjs'];
  return (await node(folder, args)).seconds;
}
