import { expect } from 'chai';
import { orion } from 'koa-orion';
import { openapi } from 'koa-orion/openapi';
import { node } from '../support/processes.js';
import { installedCommand, project } from '../support/project.js';

const KEY = 'k'.repeat(32);
const draw = (app) => {
  app.scope(
    '{/:locale}',
    { keep: 'locale', meta: { role: 'staff' }, defaults: { format: 'json' } },
    (site) => site.get('leave/:id', () => '', { helper: 'leave', signed: { expiresIn: '1h' } }),
  );
  app.direct('manual', (page) => `https://a.test/${page}`);
};

describe('the tools, on routes with every option', () => {
  const routes = orion(draw, { keys: KEY });
  const run = async (command, ...args) => {
    const source = `import { orion } from 'koa-orion'; export default orion(${draw}, { keys: '${KEY}' });`;
    const cwd = project({ 'routes.mjs': source });
    return (await node([installedCommand(), command, 'routes.mjs', ...args], { cwd })).stdout;
  };

  it('list them', async () => {
    const text = (await run('routes')).replace(/\s+/g, ' ');
    expect(text).to.include("signed for 1h; keep locale; default format json; meta role: 'staff'");
    expect(text).to.match(/manualUrl DIRECT \(anonymous\) routes.mjs:1 1 route/);
  });

  it('explain them, and say whether a link holds', async () => {
    const text = await run('explain', 'GET', routes.helpers.leavePath(1));
    for (const fact of [
      'format: json',
      'keep: locale',
      "meta: { role: 'staff' }",
      'the link is valid',
    ]) {
      expect(text).to.include(fact);
    }
    expect(await run('explain', 'GET', '/leave/1')).to.include('403. The link is not signed');
  });

  it('describe a signed link’s query and its refusal', () => {
    const { parameters, responses } = openapi(routes).paths['/leave/{id}'].get;
    expect(parameters.map(({ name }) => name)).to.eql(['id', 'expires', 'signature']);
    expect(responses).to.have.keys('200', '403');
  });
});
