import { alternate } from '../contest.js';
import { fewRounds, flags, quick } from '../flags.js';
import type { Table } from '../report.js';
import { pick, type Samples } from '../samples.js';
import { scratchProject, writeFiles } from '../scratch.js';
import { buildDeclarations, check, CommandError, generateClient } from './commands.js';
import * as frameworks from './frameworks.js';
import { CALLS, type FrontEnd, frontEndFor, resourcesFor } from './operations.js';
import { compareSizes } from './size.js';

interface Setup {
  readonly server: (resources: readonly string[]) => Record<string, string>;
  readonly frontEnd: FrontEnd;
  /** The step that must run again when the server changes. It returns its seconds. */
  readonly build?: (folder: string) => Promise<number>;
}

const SETUPS: Record<string, Setup> = {
  Orion: {
    server: frameworks.orionServer,
    frontEnd: frameworks.orionFrontEnd,
    build: generateClient,
  },
  Hono: { server: frameworks.honoServer, frontEnd: frameworks.honoFrontEnd },
  'Hono, split': {
    server: frameworks.honoServer,
    frontEnd: frameworks.honoSplitFrontEnd('server'),
  },
  'Hono, split, prebuilt': {
    server: frameworks.honoServer,
    frontEnd: frameworks.honoSplitFrontEnd('built'),
    build: (folder) => buildDeclarations(folder, 'server/things*.ts'),
  },
  oRPC: { server: frameworks.orpcServer, frontEnd: frameworks.orpcFrontEnd('server') },
  'oRPC, prebuilt': {
    server: frameworks.orpcServer,
    frontEnd: frameworks.orpcFrontEnd('built'),
    build: (folder) => buildDeclarations(folder, 'server/*.ts'),
  },
};

const NAMES = Object.keys(SETUPS);
const PEERS = NAMES.filter((name) => name !== 'Orion');
const FROM_SOURCE = PEERS.filter((name) => !SETUPS[name]!.build);

const sizeText = (operations: number): string => `${operations.toLocaleString('en')} operations`;

async function compareAt(
  operations: number,
  id: string,
): Promise<{ table: Table; orionFolder: string }> {
  const resources = resourcesFor(operations);
  const folders: Record<string, string> = {};
  const builds: Samples = {};
  const failures: Record<string, string> = {};
  const notes: string[] = [];

  /** A peer that fails or takes too long is reported, and is not run again. */
  async function attempt<Value>(name: string, step: () => Promise<Value>): Promise<Value[]> {
    if (name in failures) return [];
    try {
      return [await step()];
    } catch (error) {
      if (name === 'Orion' || !(error instanceof CommandError)) throw error;
      failures[name] = error.label;
      notes.push(`${name}: ${error.message.split('\n')[0]}`);
      return [];
    }
  }

  for (const [name, { server, frontEnd, build }] of Object.entries(SETUPS)) {
    const folder = (folders[name] = scratchProject(server(resources)));
    writeFiles(folder, { 'front-end.ts': frontEndFor(resources, frontEnd) });
    const seconds = build ? await attempt(name, () => build(folder)) : [];
    if (seconds.length > 0) builds[name] = seconds;
  }
  const attempts = await alternate(NAMES, { rounds: fewRounds }, (name) =>
    attempt(name, () => check(folders[name]!, 'front-end.ts')),
  );
  const checks = Object.fromEntries(
    NAMES.filter((name) => !(name in failures)).map((name) => [name, attempts[name]!.flat()]),
  );
  const table: Table = {
    title: `A front end that calls ${CALLS} of ${sizeText(operations)}, on TypeScript ${flags.compiler}`,
    measurements: [
      { id: `client ${id}`, title: 'Type-check, s', samples: pick(checks, 'seconds'), failures },
      { title: 'Memory, MB', samples: pick(checks, 'memory') },
      { title: 'Build step, s', samples: builds },
    ],
    comparisons: [
      ['Orion', PEERS],
      ['Orion', FROM_SOURCE, 'best peer with no build step'],
    ],
    notes,
  };
  return { table, orionFolder: folders.Orion! };
}

export async function compareClients(): Promise<Table[]> {
  const tables: Table[] = [];
  const generated = new Map<string, string>();
  for (const [id, operations] of Object.entries(
    quick ? { large: 50 } : { large: 1000, huge: 3000 },
  )) {
    const { table, orionFolder } = await compareAt(operations, id);
    tables.push(table);
    generated.set(sizeText(operations), orionFolder);
  }
  return [...tables, await compareSizes(generated)];
}
