interface App {
  /** What the app imports from each package. A name in braces is a named import. */
  readonly imports: Readonly<Record<string, string>>;
  /** Declares one route, and defines `listener`: a request listener, or a promise of it. */
  readonly code: string;
}

export const APPS: Record<string, App> = {
  Orion: {
    imports: { koa: 'Koa', 'koa-orion': '{ orion }' },
    code: `const routes = orion((app) => app.get('hello/:name', (ctx) => 'Hello ' + ctx.params.name));
      const listener = new Koa().use(routes).callback();`,
  },
  '@koa/router': {
    imports: { koa: 'Koa', '@koa/router': '{ Router }' },
    code: `const router = new Router();
      router.get('/hello/:name', (ctx) => { ctx.body = 'Hello ' + ctx.params.name; });
      const listener = new Koa().use(router.routes()).callback();`,
  },
  Fastify: {
    imports: { fastify: 'Fastify' },
    code: `const app = Fastify();
      app.get('/hello/:name', (request) => 'Hello ' + request.params.name);
      const listener = app.ready().then(() => app.routing);`,
  },
  Hono: {
    imports: { hono: '{ Hono }', '@hono/node-server': '{ getRequestListener }' },
    code: `const app = new Hono().get('/hello/:name', (c) => c.text('Hello ' + c.req.param('name')));
      const listener = getRequestListener(app.fetch);`,
  },
};

/** The app as an ES module and as a CommonJS module. */
export function filesOf({ imports, code }: App): Record<string, string> {
  const lines = (write: (names: string, from: string) => string): string =>
    Object.entries(imports)
      .map(([from, names]) => write(names, from))
      .join('\n');
  return {
    'app.mjs': `${lines((names, from) => `import ${names} from '${from}';`)}
      ${code}
      export { listener };`,
    'app.cjs': `${lines((names, from) => `const ${names} = require('${from}');`)}
      ${code}
      exports.listener = listener;`,
  };
}
