import { expect } from 'chai';
import { endpoint } from 'koa-orion';
import { z } from 'zod';
import { node } from '../support/processes.js';
import { installedCommand, project } from '../support/project.js';
import { documentOf } from './documents.js';

const call = () => 'ok';

describe('openapi, with schemas that are both input and output', () => {
  it('describes each side once, however many routes use it', async () => {
    const User = z
      .object({
        name: z.string(),
        get posts() {
          return z.array(Post).optional();
        },
      })
      .meta({ id: 'User' });
    const Post = z.object({ author: User }).meta({ id: 'Post' });
    const { components } = await documentOf((r) => {
      r.post('posts', endpoint({ params: { json: Post }, call }));
      for (let at = 0; at < 20; at++) {
        r.get(`x${at}`, endpoint({ returns: [Post, z.array(Post), User][at % 3], call }));
      }
    });
    const { schemas } = components;
    expect(schemas).to.have.keys('Post', 'Post2', 'User', 'User2', 'OrionError');
    expect(schemas.Post.properties.author.$ref).to.equal('#/components/schemas/User');
    expect(schemas.Post2.properties.author.$ref).to.equal('#/components/schemas/User2');
    expect(schemas.User2.additionalProperties).to.equal(false);
  });

  it('keeps schemas apart that differ only in what they refer to', async () => {
    const box = (inner) => z.object({ it: inner.meta({ id: 'Inner' }) }).meta({ id: 'Box' });
    const { components } = await documentOf((r) => {
      r.get('a', endpoint({ returns: box(z.string()), call }));
      r.get('b', endpoint({ returns: box(z.number()), call }));
    });
    expect(components.schemas).to.have.keys('Box', 'Box2', 'Inner', 'Inner2');
  });
});

describe('orion openapi, with fields that have no type', () => {
  it('names them on standard error, and says what to write', async () => {
    const source = `
      import { toStandardJsonSchema } from '@valibot/to-json-schema';
      import { type } from 'arktype';
      import { endpoint, orion } from 'koa-orion';
      import * as v from 'valibot';
      import { z } from 'zod';
      const Tag = z.object({ slug: z.string().transform(String) }).meta({ id: 'Tag' });
      const length = [v.string(), v.transform((it) => it.length)];
      const schemas = {
        zod: z.object({ id: z.instanceof(URL).transform(String), tags: z.array(Tag.nullable()) }),
        ark: type({ size: type('string').pipe((it) => it.length), any: 'unknown' }),
        bare: v.object({}),
        zodFixed: z.looseObject({ id: z.int().transform(String).pipe(z.string()), any: z.any() }),
        arkFixed: type({ size: type('string').pipe((it) => it.length).to('number') }),
        valibotFixed: toStandardJsonSchema(v.object({ size: v.pipe(...length, v.number()) })),
      };
      export default orion((app) => {
        for (const [path, returns] of Object.entries(schemas)) {
          app.get(path, endpoint({ returns, call() {} }));
        }
        app.get('hidden', endpoint({ returns: Tag, call() {} }), { openapi: false });
      });`;
    const cwd = project({ 'routes.mjs': source });
    const { stdout, stderr } = await node([installedCommand(), 'openapi', 'routes.mjs'], { cwd });
    expect(Object.keys(JSON.parse(stdout).paths)).to.have.length(6);
    const lines = stderr.trim().split('\n');
    expect(lines).to.have.length(3);
    expect(lines[0]).to.match(/GET \/zod.*returns\.id, returns\.tags\[\]\.slug are .*\.pipe\(z/);
    expect(lines[1]).to.match(/GET \/ark.*returns\.size is described as \{\}.*\.to\('string'\)/);
    expect(lines[2]).to.match(/GET \/bare.*toStandardJsonSchema/);
  });
});
