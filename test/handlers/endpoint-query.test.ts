import { inspect } from 'node:util';
import { endpoint } from 'koa-orion';
import { onEveryHost } from '../support/hosts.js';

onEveryHost('params.query without a schema', (host) => {
  it('keeps what the client sent after the app replaces ctx.query', async () => {
    const show = endpoint({
      before: ({ ctx }) => void (ctx.query = { a: '2' }),
      call: ({ params }) => params.query,
    });
    const app = await host.serve((r) => r.get('x', show));
    await app.get('/x?token=t&a=1').expect(200, { token: 't', a: '1' });
  });

  it('shows its values in a log', async () => {
    const show = endpoint({ call: ({ params }) => inspect(params) });
    const app = await host.serve((r) => r.get('x', show));
    await app.get('/x?a=1').expect(200, /query: .*\{ a: '1' \}/);
  });
});
