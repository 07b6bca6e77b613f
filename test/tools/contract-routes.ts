// The parts of a document that go beyond plain requests and responses, for Redocly to lint.
import { channel, endpoint, events, guard, orion } from 'koa-orion';
import { z } from 'zod';

const call = () => undefined;
const Count = z.object({ n: z.int() }).meta({ id: 'Count' });
const signedIn = guard({
  security: { bearer: { type: 'http', scheme: 'bearer' } },
  errors: { NotSignedIn: 401 },
  call,
});
const save = endpoint({
  params: { json: Count, cookies: z.object({ theme: z.string() }) },
  errors: { TooMany: { status: 409, payload: Count } },
  returns: { 201: Count, 204: null },
  call,
});

export default orion((app) => {
  app.scope('', { openapi: { summary: 'An operation' } }, (api) => {
    api.post('json', signedIn, save).post('problem', signedIn, save, { errorFormat: 'problem' });
    api.post('form', endpoint({ params: { form: Count }, onInvalid: call, call }), {
      public: true,
    });
    api.get('ticks', signedIn, endpoint({ emits: Count, call: () => events([]) }));
    api.ws('counts', signedIn, channel({ receives: Count, sends: Count }));
  });
});
