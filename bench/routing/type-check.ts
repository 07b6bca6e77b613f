import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { alternate } from '../contest.js';
import type { Samples } from '../samples.js';
import { PACKAGES, scratchProject, writeFiles } from '../scratch.js';

const FLAGS = '--strict --noEmit --skipLibCheck --module nodenext --target es2023 --types node';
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
export function typeCheck(compiler: string, rounds: number): Promise<Samples> {
  const folder = scratchProject({});
  const command = [join(PACKAGES, compiler, 'bin/tsc'), ...FLAGS.split(' '), 'app.mts'];
  return alternate(Object.keys(APPS), { rounds, warmUps: 1 }, (name) => {
    const app = APPS[name as keyof typeof APPS];
    writeFiles(folder, { 'app.mts': `import Koa from 'koa';\n${app}` });
    const started = performance.now();
    execFileSync(process.execPath, command, { cwd: folder, stdio: 'inherit' });
    return performance.now() - started;
  });
}
