// The page's `mts` samples need a generated client, so they run here and not with the other pages.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { node, ORION, TSX } from '../support/processes.js';
import { COMPILERS, project, tsconfig } from '../support/project.js';

const page = readFileSync('docs/client.md', 'utf8');
const samplesIn = (language) =>
  [...page.matchAll(new RegExp(`\`{3}${language}\n(.*?)\`{3}`, 'gs'))].map((it) => it[1]);

describe('the page on the client', () => {
  it('has samples that compile, and do what their comments say', async () => {
    const [first, ...others] = samplesIn('mts').map((code) =>
      code.replace(/^(.*); \/\/ => (.*)$/gm, 'assert.deepEqual($1, $2);'),
    );
    const cwd = project({
      'routes.ts': samplesIn('ts')[0],
      'tsconfig.json': tsconfig({ skipLibCheck: true }),
    });
    const script = `
      import assert from 'node:assert/strict';
      import { once } from 'node:events';
      import { WebSocket } from 'ws';
      import { routes } from './routes.js';
      const server = routes.listen({ port: 0, host: '127.0.0.1' });
      if (!server.listening) await once(server, 'listening');
      const { port } = server.address() as { port: number };
      ${first.replace("'http://localhost:3000'", '`http://127.0.0.1:${port}`, WebSocket')}
      ${others.map((code) => `{${code}}`).join('\n')}
      process.exit(0);`;
    writeFileSync(join(cwd, 'samples.ts'), script);
    await node([ORION, 'client', 'routes.ts', '--out', 'api.mjs'], { cwd });
    expect(await node([COMPILERS['TypeScript 7']], { cwd })).to.include({ status: 0, stdout: '' });
    expect(await node([...TSX, 'samples.ts'], { cwd })).to.include({ status: 0, stderr: '' });
  }).timeout(120_000);
});
