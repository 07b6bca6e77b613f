import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { expect } from 'chai';
import { endpoint } from 'koa-orion';
import * as v from 'valibot';
import { z } from 'zod';
import { scratchFolder } from '../support/cleanup.js';
import { says } from '../support/hosts.js';
import { node, ORION } from '../support/processes.js';
import { documentOf, validated } from './documents.js';

const ok = says('');

describe('openapi', () => {
  for (const example of ['blog', 'todo', 'express']) {
    it(`describes the ${example} example validly`, async () => {
      const { paths } = await validated(
        JSON.parse((await node([ORION, 'openapi', `examples/${example}/routes.ts`])).stdout),
      );
      const ids = Object.values(paths).flatMap((item) =>
        Object.values(item).map(({ operationId }) => operationId),
      );
      expect(new Set(ids).size).to.equal(ids.length).and.be.above(1);
    });
  }

  it('takes the options of the command from JSON or a module, under its flags', async () => {
    const cwd = scratchFolder();
    const options = {
      title: 'Notes',
      version: '2',
      securitySchemes: { tls: { type: 'mutualTLS' } },
    };
    writeFileSync(join(cwd, 'a.json'), JSON.stringify(options));
    writeFileSync(join(cwd, 'a.ts'), `export default ${JSON.stringify(options)} as object;`);
    writeFileSync(join(cwd, 'list.json'), '[]');
    writeFileSync(join(cwd, 'broken.json'), '{');
    const run = (name, ...flags) =>
      node([
        ORION,
        'openapi',
        'examples/express/routes.ts',
        '--options',
        join(cwd, name),
        ...flags,
      ]);
    for (const name of ['a.json', 'a.ts']) {
      const { info, components } = JSON.parse((await run(name, '--api-version', '3')).stdout);
      expect(info).to.eql({ title: 'Notes', version: '3' });
      expect(components.securitySchemes).to.eql(options.securitySchemes);
    }
    for (const [name, complaint] of [
      ['list.json', 'must hold an object of options'],
      ['broken.json', 'failed to load'],
      ['none.json', 'There is no file'],
    ]) {
      const { status, stderr } = await run(name);
      expect([status, stderr.includes(complaint)], stderr).to.eql([2, true]);
    }
  }).timeout(120_000);

  it('takes paths and params from patterns and constraints', async () => {
    const { paths } = await documentOf((r) => {
      r.get('a/:id{/:tab}', ok, { constraints: { id: /\d+/, tab: ['x', 'y'] } }).put(
        'a/:other',
        ok,
      );
      r.get('feed', ok, { format: ['xml', 'json'] })
        .get('files/*path', ok)
        .ws('live', ok)
        .mount(ok, { at: 'm' });
      r.get('both', ok, { accept: 'json' }).get('both', ok, { accept: 'csv' });
    });
    expect(paths).to.have.keys(
      '/a/{id}',
      '/a/{id}/{tab}',
      '/feed.xml',
      '/feed.json',
      '/files/{path}',
      '/both',
    );
    expect(paths['/a/{id}/{tab}'].get.parameters.map(({ schema }) => schema)).to.eql([
      { type: 'string', pattern: '^(?:\\d+)$' },
      { type: 'string', enum: ['x', 'y'] },
    ]);
    expect(paths['/a/{id}'].put.parameters[0].name).to.equal('id');
    expect(paths['/both'].get.responses[200].content).to.have.keys('application/json', 'text/csv');
  });

  it('takes schemas and errors from endpoints, in any library', async () => {
    const target = endpoint({
      summary: 'Make one',
      status: 201,
      params: {
        query: z.object({ page: z.coerce.number().optional(), on: z.date() }),
        json: toStandardJsonSchema(v.object({ name: v.string() })),
        form: v.object({}),
      },
      errors: { Taken: 409, Locked: 409 },
      response: z.object({ id: z.number() }),
      call: ok,
    });
    const { summary, parameters, requestBody, responses } = (
      await documentOf((r) => r.post('x', target))
    ).paths['/x'].post;
    expect(summary).to.equal('Make one');
    expect(parameters.map(({ name, required }) => [name, required])).to.eql([
      ['page', false],
      ['on', true],
    ]);
    expect(requestBody.content['application/json'].schema.required).to.eql(['name']);
    expect(requestBody.content['application/x-www-form-urlencoded'].schema).to.eql({});
    expect(responses).to.have.keys('201', '400', '409', '413', '415');
    expect(responses[409].description).to.equal('Taken, or Locked');
  });

  it('keeps recursive schemas apart', async () => {
    const treeOf = (leaf) => {
      const tree = z.object({ leaf, children: z.lazy(() => z.array(tree)) });
      return endpoint({ params: { json: tree }, call: ok });
    };
    const { components } = await documentOf((r) =>
      r.post('a', treeOf(z.string())).post('b', treeOf(z.number())),
    );
    expect(components.schemas.Recursive2.properties).to.deep.include({ leaf: { type: 'number' } });
    expect(JSON.stringify(components.schemas.Recursive2)).to.include(
      '#/components/schemas/Recursive2',
    );
  });
});
