/** The command was called wrongly, or the app could not be loaded. Exit status 2. */
export class UsageError extends Error {}

const MODULE_OPTIONS = {
  out: { type: 'string', short: 'o' },
  only: { type: 'string', multiple: true },
  check: { type: 'boolean' },
  watch: { type: 'boolean' },
} as const;

export const COMMANDS = {
  routes: {
    usage: 'routes FILE [--grep TEXT] [--json]',
    about: 'Lists the routes, in the order they are tried.',
    options: { grep: { type: 'string', short: 'g' }, json: { type: 'boolean' } },
    operands: 1,
  },
  explain: {
    usage: "explain FILE METHOD URL [-H 'Name: value']",
    about: 'Says which route answers a request, and why each near miss does not. Exit 1 if none.',
    options: { header: { type: 'string', short: 'H', multiple: true } },
    operands: 3,
  },
  check: {
    usage: 'check FILE',
    about:
      'Reports unreachable routes, and a use() with no route below it. Exit 1 if it finds one.',
    options: {},
    operands: 1,
  },
  types: {
    usage: 'types FILE [--out PATH] [--check] [--watch]',
    about:
      'Writes exact helper types, to orion-helpers.d.ts beside FILE. --check: exit 1 if stale.',
    options: {
      out: { type: 'string', short: 'o' },
      check: { type: 'boolean' },
      watch: { type: 'boolean' },
    },
    operands: 1,
  },
  helpers: {
    usage: 'helpers FILE --out PATH [--only GLOB]... [--check] [--watch]',
    about: 'Writes the helpers as a module for browsers, with types. --check: exit 1 if stale.',
    options: MODULE_OPTIONS,
    operands: 1,
  },
  client: {
    usage: 'client FILE --out PATH [--only GLOB]... [--check] [--watch]',
    about: 'Writes a typed client for browsers and Node. --check: exit 1 if stale.',
    options: MODULE_OPTIONS,
    operands: 1,
  },
  openapi: {
    usage: 'openapi FILE [--options PATH] [--title TEXT] [--api-version TEXT]',
    about:
      'Prints an OpenAPI 3.1 document. PATH is JSON or a module, with the options of openapi().',
    options: {
      options: { type: 'string' },
      title: { type: 'string' },
      'api-version': { type: 'string' },
    },
    operands: 1,
  },
} as const;

export type CommandName = keyof typeof COMMANDS;

export interface Flags {
  readonly help?: boolean;
  readonly grep?: string;
  readonly json?: boolean;
  readonly header?: readonly string[];
  readonly out?: string;
  readonly only?: readonly string[];
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly options?: string;
  readonly title?: string;
  readonly 'api-version'?: string;
}

/** A command's output and exit status. */
export interface Outcome {
  readonly text: string;
  readonly status: 0 | 1;
}

export function help(only?: CommandName): string {
  const commands = only ? [COMMANDS[only]] : Object.values(COMMANDS);
  return [
    'Usage:',
    ...commands.map(({ usage, about }) => `  orion ${usage}\n      ${about}`),
    '',
    "FILE is a .ts, .js, .mjs or .cjs module that exports the router, as default or as 'routes'.",
  ].join('\n');
}
