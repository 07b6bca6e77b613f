import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { shortPath } from '../base/source-location.js';
import { contentOf, update } from './generated.js';
import { type CommandName, type Outcome, UsageError } from './usage.js';

/** The statements of a module and of its declarations, and what to tell the user about them. */
export interface GeneratedModule {
  readonly code: readonly string[];
  readonly types: readonly string[];
  readonly notes: readonly string[];
}

export function checkModulePath(out: string | undefined, example: string): asserts out is string {
  if (out === undefined || !/\.m?js$/.test(out)) {
    throw new UsageError(`Name a .mjs or .js file to write: --out ${example}.`);
  }
  const source = out.replace(/js$/, 'ts');
  if (existsSync(source)) {
    throw new UsageError(`An import of ${out} would be taken for ${source}. Choose another --out.`);
  }
}

/**
 * Writes a module and its declarations. With `check`, it only reports whether they are up to date.
 */
export function writeModule(
  command: CommandName,
  { out, check }: { out: string; check: boolean | undefined },
  { code, types, notes }: GeneratedModule,
): Outcome {
  const banner = `// Written by \`orion ${command}\`.`;
  const files = new Map([
    [resolve(out), fileOf(banner, code)],
    [resolve(out.replace(/\.(m?)js$/, '.d.$1ts')), fileOf(banner, types)],
  ]);
  // A mistake such as `--out routes.mjs` must not overwrite the app's own file.
  const foreign = [...files.keys()].find((path) => {
    const content = contentOf(path);
    return content && !content.includes(banner);
  });
  if (foreign && !check) {
    throw new UsageError(
      `${shortPath(foreign)} was not written by orion ${command}. Delete it, or choose another --out.`,
    );
  }
  const outcomes = [...files].map(([path, wanted]) => update(path, wanted, command, check));
  return {
    text: [...outcomes.map(({ text }) => text), ...notes].join('\n'),
    status: outcomes.some(({ status }) => status === 1) ? 1 : 0,
  };
}

/** Turns off linters and formatters, because their changes would make `--check` fail. */
function fileOf(banner: string, statements: readonly string[]): string {
  const head = `${banner} Run that again when the routes change.\n/* eslint-disable */\n`;
  return [head, ...statements.map((it) => `// prettier-ignore\n${it}\n`)].join('\n');
}
