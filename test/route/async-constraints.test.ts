import { expect } from 'chai';
import { orion } from 'koa-orion';
import { says } from '../support/hosts.js';

const twoRoutes = (r) => r.get('a/:id', says('a')).get('b/:id', says('b'));
const isBeta = async () => true;
class Member {
  async matches() {
    return true;
  }
}

function warningsOf(draw) {
  const warnings = [];
  orion(draw, { onWarning: ({ message }) => warnings.push(message) });
  return warnings;
}

describe('an async constraint', () => {
  for (const [name, draw] of Object.entries({
    isBeta: (r) => r.constraint(isBeta, twoRoutes),
    'bound isBeta': (r) => r.constraint([() => true, isBeta.bind(null)], twoRoutes),
    Member: (r) => r.constraint(Member, twoRoutes),
    'on id': (r) => r.scope('', { constraints: { id: isBeta } }, twoRoutes),
  })) {
    it(`gets one warning at start-up: ${name}`, () => {
      const warnings = warningsOf(draw);
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include(`The constraint ${name} is async, so requests for GET /a/:id`);
    });
  }
});
