import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { alternate, type Samples } from '../contest.js';

const SCOPES = 100;
const ROUTES_EACH = 10;

function routesOf(builder: string, scope: number): string {
  return Array.from(
    { length: ROUTES_EACH },
    (_, at) =>
      `${builder}.${at % 2 ? 'post' : 'get'}('/things${scope}x${at}/:id${at}', (ctx) => { ctx.body = [ctx.params.owner, ctx.params.id${at}]; });`,
  ).join('\n');
}

const eachScope = (write: (scope: number) => string): string =>
  Array.from({ length: SCOPES }, (_, at) => write(at)).join('\n');

/** The same 1,000 routes, each with a path of its own, in 100 scopes. */
const APPS = {
  Orion: `import { orion } from 'koa-orion';
    new Koa().use(orion((app) => {
      ${eachScope((at) => `app.scope('/area${at}/:owner', (scope) => { ${routesOf('scope', at)} });`)}
    }));`,
  '@koa/router': `import Router from '@koa/router';
    const app = new Koa();
    ${eachScope((at) => `const r${at} = new Router({ prefix: '/area${at}/:owner' }); ${routesOf(`r${at}`, at)} app.use(r${at}.routes());`)}`,
};

/** Milliseconds for a whole run of the compiler. */
export async function typeCheck(compiler: string, rounds: number): Promise<Samples> {
  const folder = mkdtempSync(join(tmpdir(), 'orion-bench-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(resolve('.'), join(folder, 'node_modules/koa-orion'));
    for (const name of ['koa', '@koa', '@types']) {
      symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
    }
    const flags =
      '--strict --noEmit --skipLibCheck --module nodenext --target es2023 --types node app.mts'.split(
        ' ',
      );
    return await alternate(Object.keys(APPS), rounds, 1, (name) => {
      writeFileSync(
        join(folder, 'app.mts'),
        `import Koa from 'koa';\n${APPS[name as keyof typeof APPS]}`,
      );
      const started = performance.now();
      execFileSync(process.execPath, [resolve('node_modules', compiler, 'bin/tsc'), ...flags], {
        cwd: folder,
        stdio: 'inherit',
      });
      return Promise.resolve(performance.now() - started);
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
