import { once } from 'node:events';
import { expect } from 'chai';
import { orion } from 'koa-orion';
import request from 'supertest';
import { browserHelpersOf } from '../support/browser-helpers.js';
import { defer } from '../support/cleanup.js';
import { onEveryHost, params, says } from '../support/hosts.js';

const origin = 'https://example.co.uk';
const keys = ['k'.repeat(32)];
const draw = (r) => {
  r.get('up', says('up'));
  r.subdomain(':team', (team) => {
    team.get('invites/:id', params, { helper: 'invite', signed: true });
    team.get('board', params, { helper: 'board' });
  });
};

function collecting(options) {
  const warnings = [];
  return [{ keys, onWarning: ({ message }) => warnings.push(message), ...options }, warnings];
}

onEveryHost('subdomainOffset', ({ serve }) => {
  it('gives a link outside a request that the app accepts', async () => {
    const app = await serve(draw, { origin, keys, subdomainOffset: 3 }, { subdomainOffset: 3 });
    for (const helpers of [
      app.routes.helpers,
      app.routes.helpersFor('https://www.example.co.uk'),
    ]) {
      const { host, pathname, search } = new URL(helpers.inviteUrl(1, { team: 'acme' }));
      expect(host).to.equal('acme.example.co.uk');
      expect(JSON.parse(await app.answer(pathname + search, { host }))).to.eql({
        team: 'acme',
        id: '1',
      });
    }
  });

  for (const [own, apps] of [
    [undefined, 3],
    [3, 2],
  ]) {
    it(`warns once if it is ${own} and the app’s is ${apps}`, async () => {
      const [options, warnings] = collecting({ subdomainOffset: own });
      const app = await serve(draw, options, { subdomainOffset: apps });
      expect([await app.answer('/up'), await app.answer('/up')]).to.eql(['up', 'up']);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include(`is ${apps}, but helpers use ${own ?? 2} outside a request`);
    });
  }
});

describe('subdomainOffset', () => {
  it('is asked for when a link’s domain looks like co.uk', () => {
    const warningsFor = (given) => {
      const [options, warnings] = collecting(given);
      const { boardUrl } = orion(draw, options).helpers;
      for (const team of ['acme', 'other']) boardUrl({ team });
      return warnings;
    };
    expect(warningsFor({ origin }).join('|')).to.match(/^[^|]*a link to acme\.co\.uk[^|]*$/);
    expect(warningsFor({ origin: 'https://example.com' })).to.eql([]);
    expect(warningsFor({ origin: 'https://net.de', subdomainOffset: 2 })).to.eql([]);
  });

  it('goes into the helpers for the browser', async () => {
    const browser = await browserHelpersOf(orion(draw, { origin, keys, subdomainOffset: 3 }));
    expect(browser.boardUrl({ team: 'acme' })).to.equal('https://acme.example.co.uk/board');
    browser.configure({ origin: 'https://www.example.com', subdomainOffset: 2 });
    expect(browser.boardUrl({ team: 'acme' })).to.equal('https://acme.example.com/board');
  });

  it('is used by listen and recognize', async () => {
    const [options, warnings] = collecting({ subdomainOffset: 3 });
    const routes = orion(draw, options);
    expect(routes.recognize('GET', 'https://acme.example.co.uk/board').params).to.eql({
      team: 'acme',
    });
    const server = routes.listen({ port: 0, host: '127.0.0.1' });
    defer(() => server.close());
    await once(server, 'listening');
    await request(server).get('/board').set('Host', 'acme.example.co.uk').expect({ team: 'acme' });
    expect(warnings).to.eql([]);
  });

  it('must be a whole number', () => {
    for (const subdomainOffset of ['3', -1, 2.5, null]) {
      expect(() => orion(draw, { keys, subdomainOffset })).to.throw('subdomainOffset must be');
    }
  });
});
