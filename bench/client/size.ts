import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import type { Table } from '../report.js';
import { scratchProject } from '../scratch.js';
import { generateClient } from './commands.js';

const ORION = "export * from './built/api.mjs';";

/** Bytes of a module and its imports, minified and gzipped. */
function sizeOf(folder: string, contents: string): number[] {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  return [gzipSync(outputFiles[0]!.contents, { level: 9 }).length];
}

async function projectWith(routes: string): Promise<string> {
  const folder = scratchProject({
    'server/app.ts': `import { channel, orion } from 'koa-orion';
      export const routes = orion((app) => { ${routes} });`,
  });
  await generateClient(folder);
  return folder;
}

/** `generated` has a folder with Orion's client for each number of operations. */
export async function compareSizes(generated: ReadonlyMap<string, string>): Promise<Table> {
  const route = "app.get('ping', () => 'pong');";
  const smallest = await projectWith(route);
  const withSocket = await projectWith(`${route} app.ws('chat', channel({ onMessage() {} }));`);
  const samples = {
    'Orion, one route': sizeOf(smallest, ORION),
    'Orion, one route and a websocket': sizeOf(withSocket, ORION),
    ...Object.fromEntries(
      [...generated].map(([size, folder]) => [`Orion, ${size}`, sizeOf(folder, ORION)]),
    ),
    'Hono, any number of routes': sizeOf(
      smallest,
      "export { hc, parseResponse } from 'hono/client';",
    ),
    'oRPC, any number of routes': sizeOf(
      smallest,
      "export { createORPCClient } from '@orpc/client'; export { RPCLink } from '@orpc/client/fetch';",
    ),
  };
  return {
    title: "The client's size, minified and gzipped",
    measurements: [{ title: 'Bytes', samples }],
    comparisons: [],
  };
}
