// Each framework's server, with one file for each resource, and the way to call it.
import { type FrontEnd, lines, schemasOf } from './operations.js';

type Files = Record<string, string>;

const fileEach = (resources: readonly string[], write: (resource: string) => string): Files =>
  Object.fromEntries(resources.map((name) => [`server/${name}.ts`, schemasOf(name) + write(name)]));

const importEach = (resources: readonly string[]): string =>
  lines(resources, (name) => `import { ${name} } from './${name}.js';`);

/** An object literal with the entries that have a value. */
const literal = (entries: Record<string, string | undefined>): string =>
  `{ ${Object.entries(entries)
    .flatMap(([key, value]) => (value ? [`${key}: ${value}`] : []))
    .join(', ')} }`;

export const orionServer = (resources: readonly string[]): Files => ({
  ...fileEach(
    resources,
    (name) => `import { type Builder, endpoint } from 'koa-orion';
    export const ${name} = (app: Builder) => {
      app.get('${name}', endpoint({ params: { query: Search }, returns: Page, call: () => ({ items: [item], total: 1 }) }));
      app.get('${name}/:id', endpoint({ params: { path: Id }, returns: Item, call: () => item }));
      app.post('${name}', endpoint({ params: { json: Fields }, returns: Item, call: () => item }));
      app.patch('${name}/:id', endpoint({ params: { path: Id, json: Fields }, returns: Item, call: () => item }));
      app.delete('${name}/:id', endpoint({ params: { path: Id }, returns: Id, call: () => ({ id: item.id }) }));
    };`,
  ),
  'server/app.ts': `import { orion } from 'koa-orion';
    ${importEach(resources)}
    export const routes = orion((app) => {
      ${lines(resources, (name) => `${name}(app);`)}
    });`,
});

const ORION_NAMES = {
  index: '',
  show: '.show',
  create: '.create',
  update: '.update',
  destroy: '.delete',
};

export const orionFrontEnd: FrontEnd = {
  setUp: () => `import { createClient } from './built/api.mjs';
    const api = createClient();`,
  call: (resource, operation, { id, query, json }) =>
    `await api.${resource}${ORION_NAMES[operation]}.orThrow(${literal({ path: id && literal({ id }), query, json })})`,
};

/** Each resource also exports a client of its own. Hono's guide advises that for large apps. */
export const honoServer = (resources: readonly string[]): Files => ({
  ...fileEach(
    resources,
    (name) => `import { zValidator } from '@hono/zod-validator';
    import { Hono } from 'hono';
    export const ${name} = new Hono()
      .get('/', zValidator('query', Search), (c) => c.json(Page.parse({ items: [item], total: 1 }), 200))
      .get('/:id', zValidator('param', Id), (c) => c.json(item, 200))
      .post('/', zValidator('json', Fields), (c) => c.json(item, 200))
      .patch('/:id', zValidator('param', Id), zValidator('json', Fields), (c) => c.json(item, 200))
      .delete('/:id', zValidator('param', Id), (c) => c.json({ id: item.id }, 200));`,
  ),
  ...Object.fromEntries(
    resources.map((name) => [
      `server/${name}-client.ts`,
      `import { hc } from 'hono/client';
      import type { ${name} as app } from './${name}.js';
      export const ${name} = hc<typeof app>('/${name}');`,
    ]),
  ),
  'server/app.ts': `import { Hono } from 'hono';
    ${importEach(resources)}
    export const app = new Hono()
      ${lines(resources, (name) => `.route('/${name}', ${name})`)};`,
});

const HONO_METHODS = {
  index: 'get',
  show: 'get',
  create: 'post',
  update: 'patch',
  destroy: 'delete',
};

const honoCall =
  (root: (resource: string) => string, collection: string): FrontEnd['call'] =>
  (resource, operation, { id, query, json }) => {
    const route = root(resource) + (id ? "[':id']" : collection);
    const input = literal({ param: id && literal({ id }), query, json });
    return `await parseResponse(${route}.$${HONO_METHODS[operation]}(${input}))`;
  };

/** One client for the whole app. */
export const honoFrontEnd: FrontEnd = {
  setUp: () => `import { hc, parseResponse } from 'hono/client';
    import type { app } from './server/app.js';
    const api = hc<typeof app>('/');`,
  call: honoCall((resource) => `api.${resource}`, ''),
};

/** One client for each resource. The compiler reads only the resources that are called. */
export const honoSplitFrontEnd = (folder: string): FrontEnd => ({
  setUp: (resources) => `import { parseResponse } from 'hono/client';
    ${lines(resources, (name) => `import { ${name} } from './${folder}/${name}-client.js';`)}`,
  call: honoCall((resource) => resource, '.index'),
});

/** The router has a type annotation, which oRPC's docs advise when a router is too large to infer. */
export const orpcServer = (resources: readonly string[]): Files => ({
  ...fileEach(
    resources,
    (name) => `import { os } from '@orpc/server';
    export const ${name} = {
      index: os.input(Search).output(Page).handler(() => ({ items: [item], total: 1 })),
      show: os.input(Id).output(Item).handler(() => item),
      create: os.input(Fields).output(Item).handler(() => item),
      update: os.input(z.object({ id: z.string(), fields: Fields })).output(Item).handler(() => item),
      destroy: os.input(Id).output(Id).handler(() => ({ id: item.id })),
    };`,
  ),
  'server/app.ts': `${importEach(resources)}
    export type Router = { ${lines(resources, (name) => `${name}: typeof ${name};`)} };
    export const router: Router = { ${resources.join(', ')} };`,
});

export const orpcFrontEnd = (folder: string): FrontEnd => ({
  setUp: () => `import { createORPCClient } from '@orpc/client';
    import { RPCLink } from '@orpc/client/fetch';
    import type { RouterClient } from '@orpc/server';
    import type { Router } from './${folder}/app.js';
    const api: RouterClient<Router> = createORPCClient(new RPCLink({ url: '/rpc' }));`,
  call: (resource, operation, { id, query, json }) =>
    `await api.${resource}.${operation}(${id ? literal({ id, fields: json }) : (query ?? json)})`,
});
