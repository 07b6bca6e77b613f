// RUDE_SEED and RUDE_CLIENTS search further. RUDE_CROWD=1 sends the clients one at a time, to
// find which of a crowd did the harm, and a low RUDE_PATIENCE fails sooner.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { defer, scratchFolder } from '../support/cleanup.js';
import { until } from '../support/http.js';
import { launch } from '../support/processes.js';
import { REQUESTS } from './requests.js';
import { clients, describeClient, PATIENCE, play } from './rude-client.js';

const SEED = Number(process.env.RUDE_SEED ?? 1);
const CLIENTS = Number(process.env.RUDE_CLIENTS ?? 300);
const CROWD = Number(process.env.RUDE_CROWD ?? 25);

const HOSTS = { 'Koa 2': 'koa2', 'Koa 3': 'koa', 'Express 4': 'express4', 'Express 5': 'express' };

// More than a connection's buffers take, so that a client that does not read holds the file open.
const LARGE = Buffer.alloc(8 * 1024 * 1024);

/** Clients that other seeds have found, too rare to leave to chance. */
const FOUND = [
  // An unread body makes Node stop reading the connection that the next request takes over.
  ...[20_000, 100_000].map((size) => ({
    pipeline: [
      { line: 'POST /ignore', body: 'a'.repeat(size) },
      { line: 'GET /room', upgrade: 'websocket' },
    ],
    lingers: 100,
    ending: 'end',
  })),
];

async function serve(host) {
  const dir = scratchFolder();
  writeFileSync(join(dir, 'small'), 'small');
  for (const name of ['large', 'returned', 'sent']) writeFileSync(join(dir, name), LARGE);
  const server = await launch(['test/fixtures/watched-server.mjs', host, dir]);
  defer(() => server.stop());
  return server;
}

/** Plays the clients at once, and expects the server to be none the worse. */
async function withstand(server, crowd) {
  try {
    const heard = await Promise.all(crowd.map((client) => play(server.port, client)));
    expect((await server.send('GET', '/ping')).text, 'the next answer').to.equal('pong');

    let report;
    const isIdle = async () =>
      (report = (await server.send('GET', '/report')).json).open.length === 0;
    await until(isIdle, 'the server to let go', PATIENCE).catch((error) => {
      throw new Error(`${error.message} of:\n${report?.open.join('\n')}`);
    });
    expect(report.smuggled, 'bodies run as requests').to.eql([]);
    return heard;
  } catch (error) {
    const [status] = await server.stop();
    const fault = status === null ? error.message : `The server died, with status ${status}.`;
    const story = crowd.map(describeClient).join('\n');
    throw new Error(
      `${fault}\n\nIt last printed:\n${server.output().slice(-2000)}\nThe clients were:\n${story}`,
      {
        cause: error,
      },
    );
  }
}

for (const [at, [name, host]] of Object.entries(HOSTS).entries()) {
  describe(`a server on ${name}`, function () {
    this.timeout(120_000 + CLIENTS * 100);

    it(`answers polite clients, and withstands rude ones (seed ${SEED})`, async () => {
      const server = await serve(host);

      const polite = REQUESTS.map((request) => ({ pipeline: [request], ending: 'wait' }));
      for (const [index, heard] of (await withstand(server, polite)).entries()) {
        const { line, status } = REQUESTS[index];
        expect(Number(heard.split(' ')[1]), line).to.be.oneOf([status].flat());
      }

      await withstand(server, FOUND);
      const rude = fc.sample(clients, { seed: SEED * 4 + at, numRuns: CLIENTS, unbiased: true });
      while (rude.length > 0) await withstand(server, rude.splice(0, CROWD));
    });
  });
}
