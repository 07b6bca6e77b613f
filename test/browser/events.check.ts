// Reads event streams with the EventSource of Chromium, found on PATH or named by CHROMIUM.
import { execSync } from 'node:child_process';
import { EventEmitter, on } from 'node:events';
import { expect } from 'chai';
import compress from 'koa-compress';
import { events, html } from 'koa-orion';
import { chromium } from 'playwright-core';
import { defer } from '../support/cleanup.js';
import { onEveryHost } from '../support/hosts.js';
import { until } from '../support/http.js';

describe('events, in a browser', function () {
  this.timeout(90_000);
  let browser;

  before(async () => {
    const executablePath =
      process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim();
    browser = await chromium.launch({ executablePath });
  });
  after(() => browser?.close());

  onEveryHost('EventSource', ({ serve }) => {
    /** Opens a page that listens to this feed. `heard(count)` gives its events once it has them. */
    async function listen(feed) {
      const app = await serve(
        (r) => {
          r.use(compress({ threshold: 0 }));
          r.root(() => html`<title>Events</title>`).get('feed', () => feed);
        },
        { onWarning: () => {} },
      );
      const page = await browser.newPage();
      defer(() => page.close());
      await page.goto(`http://127.0.0.1:${app.port}/`);
      await page.evaluate(`new Promise((resolve) => {
        window.heard = [];
        window.source = new EventSource('/feed');
        source.onopen = () => resolve();
        for (const name of ['message', 'made', 'a data: b']) {
          source.addEventListener(name, (it) => heard.push([it.type, it.lastEventId, it.data]));
        }
      })`);
      const heard = async (count) => {
        await page.waitForFunction(`heard.length >= ${count}`);
        return page.evaluate('heard');
      };
      return { app, page, heard };
    }

    it('opens before any event, gets each as it was meant, and ends the source on close', async () => {
      const bus = new EventEmitter();
      const { page, heard } = await listen(
        events((client) => on(bus, 'x', client), { keepAlive: 5 }),
      );
      bus.emit('x', { id: 1, event: 'made', data: { title: '日本\n' } });
      bus.emit('x', { data: '  a\r\n\revent: made\n' });
      bus.emit('x', { id: '2\0\n3', event: 'a\ndata: b', data: '' });
      bus.emit('x', { event: 'made' });
      expect(await heard(4)).to.eql([
        ['made', '1', '{"title":"日本\\n"}'],
        ['message', '1', '  a\n\nevent: made\n'],
        ['a data: b', '2  3', ''],
        ['made', '2  3', ''],
      ]);
      await page.evaluate('source.close()');
      await until(() => bus.listenerCount('x') === 0);
    });

    it('reconnects with the last id, after an end and after a cut', async () => {
      const bus = new EventEmitter();
      const { app, heard } = await listen(
        events(async function* ({ lastEventId, signal }) {
          yield { id: `${lastEventId ?? ''}é日`, retry: 10, data: `after ${lastEventId}` };
          if (lastEventId) yield* on(bus, 'x', { signal });
        }),
      );
      await heard(2);
      app.server.closeAllConnections();
      expect((await heard(3)).map(([, , data]) => data)).to.eql([
        'after undefined',
        'after é日',
        'after é日é日',
      ]);
    });
  });
});
