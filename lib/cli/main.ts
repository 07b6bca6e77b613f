#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { didYouMean } from '../base/orion-error.js';
import { explainRequest } from './explain.js';
import { type App, loadApp } from './load.js';
import { printDocument } from './openapi.js';
import { paint, plural } from './paint.js';
import { listRoutes } from './routes.js';
import { writeTypes } from './types.js';
import { type CommandName, COMMANDS, type Flags, help, type Outcome, UsageError } from './usage.js';
import { reportFiles, rerunOnChange } from './watch.js';

const ACTIONS: Record<
  CommandName,
  (app: App, flags: Flags, operands: readonly string[]) => Outcome | Promise<Outcome>
> = {
  routes: listRoutes,
  explain: explainRequest,
  types: writeTypes,
  helpers: async (app, flags) => (await import('./helpers.mjs')).writeHelpers(app, flags),
  client: async (app, flags) => (await import('./client.mjs')).writeClient(app, flags),
  check({ routes, internals: { warnings } }) {
    const lines = warnings.map(({ message }) => `${paint('yellow', 'warning')} ${message}`);
    const summary = `${plural(routes.table.length, 'route')}, ${plural(warnings.length, 'warning')}.`;
    return { text: [...lines, summary].join('\n'), status: warnings.length > 0 ? 1 : 0 };
  },
  openapi: printDocument,
};

async function run([name, ...args]: readonly string[]): Promise<Outcome> {
  if (name === '--help' || name === '-h' || name === 'help') return { text: help(), status: 0 };
  if (name === '--version') {
    return { text: (require('../../package.json') as { version: string }).version, status: 0 };
  }
  if (name === undefined) throw new UsageError(`Name a command.\n${help()}`);
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new UsageError(
      `Unknown command '${name}'.${didYouMean(name, Object.keys(COMMANDS)) || ' See orion --help.'}`,
    );
  }
  const command = name as CommandName;
  const { flags, operands } = parse(command, args);
  if (flags.help) return { text: help(command), status: 0 };
  const [file = '', ...rest] = operands;
  if (operands.length !== COMMANDS[command].operands) {
    throw new UsageError(`Usage: orion ${COMMANDS[command].usage}`);
  }
  if (flags.watch && existsSync(file)) {
    return rerunOnChange(file, [name, ...args.filter((arg) => arg !== '--watch')]);
  }

  const app = await loadApp(file);
  await reportFiles(app);
  return ACTIONS[command](app, flags, rest);
}

function parse(
  command: CommandName,
  args: readonly string[],
): { flags: Flags; operands: string[] } {
  const options = { ...COMMANDS[command].options, help: { type: 'boolean', short: 'h' } } as const;
  try {
    const { values, positionals } = parseArgs({ args: [...args], options, allowPositionals: true });
    return { flags: values as Flags, operands: positionals };
  } catch (error) {
    throw new UsageError(
      `${(error as Error).message.split(/\.\s/)[0]}. Usage: orion ${COMMANDS[command].usage}`,
    );
  }
}

// The app's own output goes to standard error, so that it does not corrupt our JSON. Node's
// warnings are turned off, because `check` prints them itself.
const print = process.stdout.write.bind(process.stdout);
process.stdout.write = process.stderr.write.bind(process.stderr);
process.stdout.on('error', () => process.exit());
process.removeAllListeners('warning');

// The command only reads the routes, so it ignores errors such as a port that is in use.
process.on('uncaughtException', () => undefined);
process.once('beforeExit', () => fail(new UsageError('The file never finished loading.')));

// Exit explicitly, because a timer or a database pool in the app may keep the process alive.
run(process.argv.slice(2)).then(
  ({ text, status }) => print(`${text}\n`, () => process.exit(status)),
  fail,
);

function fail(error: unknown): void {
  const message = error instanceof UsageError ? error.message : String(error);
  process.stderr.write(`orion: ${message}\n`, () => process.exit(2));
}
