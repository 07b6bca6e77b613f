import { expect } from 'chai';
import { orion } from 'koa-orion';
import { onEveryHost, params, says, serve } from '../support/hosts.js';

const keys = ['k'.repeat(32)];
const ignore = ['utm_*', 'fbclid'];

const drawWith = (more) => (r) => {
  const signed = (helper, rules) => ({ helper, signed: { ...rules, ...more } });
  r.get('leave/:user', params, signed('leave'));
  r.get('exports/:id{/*rest}', params, {
    ...signed('export', { expiresIn: '200y' }),
    accept: ['json', 'csv'],
  });
  r.scope('{/:locale}', (site) => {
    site.get('café/new', params);
    site.get('café/:id', params, signed('menu'));
  });
  r.subdomain(':team', (team) => team.get('invites/:id', params, signed('invite')));
};

// Release 1.1 made these links from the routes above. People have such links, so never regenerate them.
const RELEASED_LINKS = [
  'https://example.com/leave/7?signature=Spzh-FaLLgR1nDSQI63g699_oolGxUiwvCoUsLdTTHA',
  'https://example.com/leave/a%20b%2F%C3%A9?list=x%20y&list=z&at%5Bday%5D=1&signature=WX4QNfFr1myaKQeQDbjy5dKiQkZEz132CZduPgNhW4U',
  'https://example.com/leave/7?utm_source=app&signature=Ve87ILSO5Acz_Q4Hm8JPX-oft7Qy3aqEUQTofEA5qgI',
  'https://example.com/exports/1/a/b.json?expires=8105032734572&signature=VqqOLk9T8Z-Ok5jFJ_meVN-v3aa6yTlkjWipRDZmNDM',
  'https://example.com/%64e/caf%C3%A9/%6Eew?signature=6P9jgZqBxnjU2irQpobg8PppFqmxlAny6enn6_73i3c',
  'https://acme.example.com/invites/1?signature=XABq_XSXN01q3Pa197sMs_Cf6oS8jFCW4hoUxiX9l4I',
];

describe('signed links from release 1.1', () => {
  const statusOf = async (app, link) => {
    const { host, pathname, search } = new URL(link);
    return (await app.get(pathname + search).set('Host', host)).status;
  };

  it('still verify', async () => {
    const app = await serve(drawWith({}), { keys });
    for (const link of RELEASED_LINKS) {
      expect(await statusOf(app, link), link).to.equal(200);
      expect(await statusOf(app, `${link}&utm_medium=mail`), link).to.equal(403);
    }
  });

  it('verify after the route has been given ignore, also with keys added', async () => {
    const app = await serve(drawWith({ ignore }), { keys });
    for (const link of RELEASED_LINKS) {
      expect(await statusOf(app, link), link).to.equal(200);
      expect(await statusOf(app, `${link}&utm_medium=mail`), link).to.equal(200);
      expect(await statusOf(app, `${link}&admin=1`), link).to.equal(403);
    }
  });
});

onEveryHost('signed: { ignore }', ({ serve }) => {
  const draw = (r) => {
    r.get('leave/:user', ({ query }) => `${query.list} ${query.utm_source}`, {
      helper: 'leave',
      signed: { ignore, expiresIn: '1h' },
    });
    r.post('leave/:user', says('left'), { signed: true });
  };

  it('lets those keys be added, changed and removed', async () => {
    const app = await serve(draw, { keys });
    const link = app.routes.helpers.leavePath(7, { list: 'a', utm_source: 'app' });
    const variants = {
      [link]: 'a app',
      [`${link}&utm_medium=mail&fbclid=x&utm_term`]: 'a app',
      [link.replace('?', '?utm%5Fcampaign=50%+off&')]: 'a app',
      [link.replace('=app', '=mail')]: 'a mail',
      [link.replace('&utm_source=app', '')]: 'a undefined',
    };
    for (const [url, text] of Object.entries(variants)) {
      expect(await app.answer(url), url).to.equal(text);
    }
    expect(await app.answer(`${link}&fbclid=x`, {}, 'POST')).to.equal('left');
  });

  it('refuses every other change', async () => {
    const app = await serve(draw, { keys });
    const link = `${app.routes.helpers.leavePath(7, { list: 'a' })}&utm_source=mail`;
    for (const url of [
      link.replace('/7', '/8'),
      link.replace('list=a', 'list=b'),
      link.replace('list=a', 'utm_list=a'),
      link.replace('expires=', 'expires=9'),
      link.replace('?', '?fbclid=x&?'),
      link.replace('?', `?${'utm_a=1&'.repeat(1000)}`),
      link.replace('?', `?fbclid${'&'.repeat(1000)}`),
      ...['list=b', 'user=8', 'fbclid2=x', 'xutm_a=1', 'list[utm_a]=1'].map(
        (it) => `${link}&${it}`,
      ),
    ]) {
      expect(await app.answer(url), url.slice(0, 200)).to.equal(403);
    }
  });
});

describe('the ignore option', () => {
  const declare =
    (...lists) =>
    () =>
      orion(
        (r) => {
          r.get('leave/:user', params, { helper: 'leave', signed: { ignore: lists[0] } });
          r.post('leave/:id', params, { signed: { ignore: lists[1] } });
        },
        { keys },
      );

  it('cannot match a param, expires or signature', () => {
    for (const [pattern, key] of [
      ['user', 'user'],
      ['i*', 'id'],
      ['ex*', 'expires'],
      ['signature', 'signature'],
    ]) {
      expect(declare([pattern])).to.throw(`ignore matches '${key}'`);
    }
  });

  it('takes only names and prefixes', () => {
    for (const pattern of ['*', '', '*_id', 'a*b', 'list[a]', /utm/, null]) {
      expect(declare([pattern])).to.throw('Each key to ignore must be');
    }
  });

  it('is the same for routes that share their links', () => {
    expect(declare(['a', 'b'], ['b', 'a'])).not.to.throw();
    expect(declare('a', 'b')).to.throw('cannot have another ignore');
  });
});
