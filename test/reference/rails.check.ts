// Holds the router to answers recorded from Rails. Run by `.ci/run` where the data is at hand:
// REFERENCE_DATA=<folder> npx mocha --no-config --import=tsx test/reference/rails.check.ts
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { pluralize } from 'inflected';
import { echoControllers, serve } from '../support/hosts.js';

const load = (name) => JSON.parse(readFileSync(join(process.env.REFERENCE_DATA, name), 'utf8'));
const quiet = { onWarning() {} };

function draw(r, nodes) {
  for (const { kind, name, method, options = {}, block } of nodes) {
    if (block) r[kind](name, options, (inner) => draw(inner, block));
    else r[kind]((inner) => inner[method](name));
  }
}

function controllersOf(nodes, folder = '') {
  return nodes.flatMap(({ kind, name, block }) => {
    if (kind === 'namespace') return controllersOf(block, `${folder}${name}/`);
    return block
      ? [folder + (kind === 'resource' ? pluralize(name) : name), ...controllersOf(block, folder)]
      : [];
  });
}

const actionsOf = (nodes) =>
  nodes.flatMap(({ name, block }) => (block ? actionsOf(block) : [name]));

describe('Rails’ resource trees', () => {
  for (const [number, tree] of load('rails-resources.json').entries()) {
    it(`tree ${number}: ${tree.requests.length} requests`, async () => {
      const controllers = echoControllers(controllersOf(tree.draw), actionsOf(tree.draw));
      const app = await serve((r) => draw(r, tree.draw), { controllers, ...quiet });
      for (const [method, url, action, ids, helper] of tree.requests) {
        expect(await app.answer(url, {}, method), `${method} ${url}`).to.equal(
          [action, ...ids].join(' '),
        );
        if (helper) expect(app.routes.helpers[helper]?.(...ids), helper).to.equal(url);
      }
      expect(app.routes.table.flatMap(({ methods }) => methods)).to.have.length(
        tree.requests.length,
      );
      const helpers = Object.keys(app.routes.helpers).filter((name) => name.endsWith('Path'));
      expect(helpers).to.have.members(tree.requests.flatMap((request) => request[4] ?? []));
    });
  }
});

describe('Redmine’s routes', () => {
  const { routes, requests } = load('redmine-routes.json');

  it(`answer ${requests.length} requests as Rails does`, async () => {
    const app = await serve((r) => {
      for (const [index, { methods, path, constraints }] of routes.entries()) {
        const rules = Object.entries(constraints).map(([name, source]) => [
          name,
          new RegExp(source),
        ]);
        r.match(path, (ctx) => [index, ctx.params], {
          via: methods,
          constraints: Object.fromEntries(rules),
        });
      }
    }, quiet);
    for (const [method, url, index, params] of requests) {
      const response = await app.send(method, url);
      if (index === null) expect(response.status, `${method} ${url}`).to.be.oneOf([404, 405]);
      else expect(response.json, `${method} ${url}`).to.eql([index, params]);
    }
  });
});
