import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { defer, scratchFolder } from '../support/cleanup.js';
import { launch, launchExample, TSX } from '../support/processes.js';
import { explore, mismatches, operationsOf } from './explore.js';
import { errorFormatsOf } from './fixture.js';
import { SCHEMAS } from './schemas.js';

/** The documented statuses that no request got, as in `GET /posts 401`. */
function unreached(document, exchanges) {
  const reached = new Set(exchanges.map(({ name, status }) => `${name} ${status}`));
  return operationsOf(document)
    .flatMap(({ name, responses }) => Object.keys(responses).map((code) => `${name} ${code}`))
    .filter((it) => !reached.has(it));
}

/** The operations that sent at least one event or message. */
function streaming(exchanges) {
  return [...new Set(exchanges.filter(({ items }) => items?.length > 0).map(({ name }) => name))];
}

describe('the OpenAPI document, against generated requests', function () {
  this.timeout(120_000);
  let folder, server;

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), 'orion-contract-'));
    // A limit on the size of files stands for a full disk, so that an upload can get its 507.
    const limited = ['-c', 'ulimit -f 500 && exec "$@"', 'sh', process.execPath];
    server = await launch([...limited, ...TSX, 'test/contract/server.ts'], {
      runtime: 'sh',
      env: { UPLOAD_DIR: folder, TSX_DISABLE_CACHE: '1' },
    });
  });

  after(async () => {
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  async function exploreFixture(prefix) {
    const { document, secrets } = (await server.get('/about').query({ prefix }).expect(200)).body;
    return { document, exchanges: await explore(document, { port: server.port, secrets }) };
  }

  for (const [library, schemas] of Object.entries(SCHEMAS)) {
    for (const format of Object.keys(errorFormatsOf(schemas))) {
      it(`describes every response with ${library} and the ${format} error format`, async () => {
        const { document, exchanges } = await exploreFixture(`/${library}/${format}`);
        expect(mismatches(document, exchanges)).to.eql([]);
        expect(unreached(document, exchanges)).to.eql([]);
        expect(streaming(exchanges)).to.eql(['WS /chat', 'GET /ticks']);

        // The fixture declares none of these statuses, so they mean that Orion refused the request.
        const refused = ({ kind, status }) =>
          kind === 'valid' && [400, 401, 413, 415, 422].includes(status);
        expect(exchanges.filter(refused)).to.eql([]);
        // Only zod's JSON Schema forbids other keys, so the document cannot show this.
        expect(exchanges.filter((it) => /must not be sent/.test(it.text + it.items))).to.eql([]);
      });
    }
  }

  it('describes every response of the Todo example', async () => {
    const api = await launchExample('todo', { DATA_DIR: scratchFolder(), DATABASE_URL: '' });
    defer(() => api.stop());
    const { body: document } = await api.get('/openapi.json').expect(200);
    const exchanges = await explore(document, api);
    expect(mismatches(document, exchanges)).to.eql([]);
    // No request can cause the feed's other statuses. Its 503 needs a database that is down.
    expect(unreached(document, exchanges).filter((it) => !it.includes('/feed'))).to.eql([]);
    expect(streaming(exchanges)).to.eql(['WS /items/feed', 'GET /items/feed']);
  });

  describe('when it is falsified', () => {
    let document, exchanges;
    before(async () => ({ document, exchanges } = await exploreFixture('/zod/json')));

    const json = (response) => response.content['application/json'];
    const LIES = {
      'GET /posts: status 401 is not described': ({ paths }) => {
        delete paths['/posts'].get.responses[401];
      },
      'POST /posts: status 202 is described as empty': ({ paths }) => {
        delete paths['/posts'].post.responses[202].content;
      },
      'POST /videos: type application/json is not described for status 413': ({ paths }) => {
        paths['/videos'].post.responses[413].content = { 'application/problem+json': {} };
      },
      'POST /posts: the body of status 201 does not fit': ({ paths }) => {
        json(paths['/posts'].post.responses[201]).schema.properties.id = { type: 'string' };
      },
      'POST /orders: the body of status 409 does not fit': ({ paths }) => {
        const { responses } = paths['/orders'].post;
        responses[409] = responses[410];
      },
      'GET /ticks: an event does not fit': ({ paths }) => {
        const stream = paths['/ticks'].get.responses[200].content['text/event-stream'];
        stream['x-oai-itemSchema'].properties.data.contentSchema.required.push('at');
      },
      'WS /chat: a message does not fit': (falsified) => {
        falsified['x-channels']['/chat'].sends = { type: 'string' };
      },
    };

    for (const [complaint, falsify] of Object.entries(LIES)) {
      it(`finds that ${complaint}`, () => {
        const falsified = structuredClone(document);
        falsify(falsified);
        const found = mismatches(falsified, exchanges);
        expect(found).to.have.length(1);
        expect(found[0]).to.include(complaint);
      });
    }

    it('finds a status that is never sent', () => {
      const falsified = structuredClone(document);
      falsified.paths['/greeting'].get.responses[404] = { description: 'Not Found' };
      expect(unreached(falsified, exchanges)).to.eql(['GET /greeting 404']);
    });
  });
});
