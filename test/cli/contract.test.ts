import { expect } from 'chai';
import { node } from '../support/processes.js';
import { installedCommand, project } from '../support/project.js';

const ROUTES = `
import { channel, endpoint, guard, orion } from 'koa-orion';
import { z } from 'zod';

const N = z.object({ n: z.int() });
const call = () => {};
const signedIn = guard({
  security: { bearer: { type: 'http', scheme: 'bearer' } },
  params: { cookies: N },
  errors: { NotSignedIn: 401 },
  call,
});
const create = endpoint.use(signedIn)({
  params: { form: N },
  errors: { Taken: { status: 409, payload: N } },
  returns: { 201: N, 202: N },
  uploads: { limit: '2gb' },
  onInvalid: call,
  call,
});
export default orion((app) => {
  app.post('posts', create, { errorFormat: 'problem' });
  app.get('ticks', endpoint({ emits: N, call }), { public: true });
  app.ws('chat', signedIn, channel({ receives: N, sends: N }));
}, { requireGuards: true });
`;

describe('the command, for declared routes', () => {
  const run = async (command, ...args) => {
    const cwd = project({ 'routes.mjs': ROUTES });
    return (await node([installedCommand(), command, 'routes.mjs', ...args], { cwd })).stdout;
  };

  it('lists what each route declares', async () => {
    expect(JSON.parse(await run('routes', '--json')).map((it) => it.contract)).to.eql([
      {
        security: 'bearer',
        validates: 'cookies, form, with onInvalid',
        returns: '201, 202',
        errors: '401 NotSignedIn, 409 Taken',
        errorFormat: 'problem',
        uploads: 'up to 2GB',
      },
      { security: 'public', returns: 'events' },
      {
        security: 'bearer',
        validates: 'cookies, messages',
        returns: 'messages',
        errors: '401 NotSignedIn',
      },
    ]);
    const table = await run('routes', '--grep', 'public');
    expect(table)
      .to.include('/ticks')
      .and.to.include('security public')
      .and.not.to.include('/posts');
  });

  it('lists the open routes when requireGuards refuses the file', async () => {
    const cwd = project({ 'routes.mjs': ROUTES.replace(', { public: true }', '') });
    const { stderr } = await node([installedCommand(), 'check', 'routes.mjs'], { cwd });
    expect(stderr).to.match(/GET \/ticks \(routes\.mjs:\d+\)/);
  });

  it('explains the route of a request', async () => {
    expect(await run('explain', 'POST', '/posts')).to.include(
      'middleware: guard(bearer)\n    security: bearer\n',
    );
  });
});
