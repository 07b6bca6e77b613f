import multer from '@koa/multer';
import { expect } from 'chai';
import formidable from 'formidable';
import { HttpError, renderErrors } from 'koa-orion';
import { onEveryHost } from '../support/hosts.js';

const AXIOS = 'application/json, text/plain, */*';

onEveryHost('renderErrors', ({ serve }) => {
  /** An app whose one route runs `step`, and the errors that it has logged. */
  async function serveFailing(step, options = { verbose: false }) {
    const logged = [];
    const listen = (ctx, next) => {
      ctx.app.removeAllListeners('error').on('error', (error) => logged.push(error));
      return next();
    };
    const app = await serve((r) =>
      r.use(listen, renderErrors(options), step).match('x', () => 'ok'),
    );
    return Object.assign(app, { logged });
  }
  const throwing = (error) => () => Promise.reject(error);
  const typesFor = async (options, headers) => {
    const app = await serveFailing((ctx) => ctx.throw(403), options);
    const answers = await Promise.all(
      headers.map((accept) => app.send('GET', '/x', accept ? { accept } : {})),
    );
    return answers.map((it) => /\/([\w+]+)/.exec(it.headers['content-type'])[1]).join(' ');
  };

  it('lets the client’s order settle ties', async () => {
    const headers = [
      AXIOS,
      'text/plain, application/json',
      'application/json;q=0.9, text/plain',
      '*/*, text/html',
      '*/*',
      '',
    ];
    expect(await typesFor({}, headers)).to.equal('json plain plain html plain plain');
  });

  it('has a default for clients that do not choose', async () => {
    const headers = [
      '',
      '*/*',
      'image/png',
      'text/*',
      'text/html, */*;q=0.8',
      'application/json;q=0, */*',
    ];
    expect(await typesFor({ default: 'json' }, headers)).to.equal(
      'json json json plain html plain',
    );
    expect(await typesFor({ default: 'problem' }, ['*/*', AXIOS])).to.equal('problem+json json');
    expect(() => renderErrors({ default: 'jsno' })).to.throw("Did you mean 'json'?");
  });

  it('takes multer’s refusals for the client’s fault', async () => {
    const app = await serveFailing(multer({ limits: { fileSize: 4 } }).single('photo'));
    const upload = (field, text) => app.post('/x').attach(field, Buffer.from(text), 'a.txt');
    await upload('photo', 'abc').expect('ok');
    await upload('photo', 'too long').expect(413, /^413 .* — File too large$/);
    await upload('other', 'abc').expect(400, /^400 Bad Request — Unexpected/);
    const post = (type) => app.send('POST', '/x', { 'content-type': type }, '--b\r\n');
    expect((await post('multipart/form-data; boundary=b')).text).to.equal(
      '400 Bad Request — Unexpected end of form',
    );
    expect((await post('multipart/form-data')).status).to.equal(400);
    expect(app.logged).to.eql([]);
  });

  it('takes formidable’s too', async () => {
    const app = await serveFailing((ctx) => formidable({ maxFields: 1 }).parse(ctx.req));
    await app
      .post('/x')
      .field('a', '1')
      .field('b', '2')
      .expect(413, /maxFields/);
    expect(app.logged).to.eql([]);
  });

  it('keeps the server’s own failures in an upload to itself', async () => {
    const fileFilter = (req, file, done) => done(new Error('secret'));
    const filtered = await serveFailing(multer({ fileFilter }).any());
    await filtered
      .post('/x')
      .attach('a', Buffer.from('a'), 'a.txt')
      .expect('500 Internal Server Error');
    expect(filtered.logged).to.have.length(1);
    for (const marks of [
      { code: 1018, httpCode: 409 },
      { code: 'LIMIT_FILE_SIZE' },
      { httpCode: 404 },
    ]) {
      const app = await serveFailing(throwing(Object.assign(new Error('secret'), marks)));
      await app.get('/x').expect('500 Internal Server Error');
    }
  });

  it('sends a payload that is a getter', async () => {
    class Invalid extends HttpError.of(422) {
      #fields = ['name'];
      get payload() {
        return { fields: this.#fields };
      }
    }
    const app = await serveFailing(throwing(new Invalid()));
    const { body } = await app.get('/x').accept('json').expect(422);
    expect([body.error.payload, app.logged]).to.eql([{ fields: ['name'] }, []]);
  });

  it('answers and reports when the getter fails', async () => {
    class Throws extends HttpError.of(422) {
      get payload() {
        throw new Error('secret');
      }
    }
    class Rejects extends HttpError.of(422) {
      get payload() {
        return Promise.reject(new Error('secret'));
      }
    }
    for (const Class of [Throws, Rejects]) {
      const app = await serveFailing(throwing(new Class('No')));
      await app.get('/x').expect(422, `422 ${Class.name} — No`);
      await app
        .get('/x')
        .accept('json')
        .expect(422, { error: { name: Class.name, message: 'No', code: 422, payload: null } });
      expect(app.logged.join()).to.include('secret');
    }
  });

  it('shows the app’s source on the page, and not the router’s', async () => {
    const app = await serveFailing(() => JSON.parse(''), { verbose: true });
    const { text } = await app.get('/x').accept('html');
    expect(text)
      .to.match(/<summary>test.middleware/)
      .and.match(/class="frame">dist.core/);
  });

  it('shows the class and the backtrace when verbose', async () => {
    class PoolEmpty extends TypeError {}
    const app = await serveFailing(throwing(new PoolEmpty('None left')), { verbose: true });
    await app
      .get('/x')
      .expect(
        500,
        /^500 Internal Server Error — None left\n\nPoolEmpty\n {4}at .*error-formats\.test\.ts/,
      );
    await app
      .get('/x')
      .accept('html')
      .expect(/<h2>PoolEmpty</);
    const { body } = await app.get('/x').accept('json');
    expect(body.error).to.nested.include({
      name: 'Internal Server Error',
      'payload.class': 'PoolEmpty',
    });
  });
});
