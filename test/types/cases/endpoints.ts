import { channel, endpoint, html, HttpError, orion, view } from 'koa-orion';
import * as v from 'valibot';
import { z } from 'zod';
import { exactly } from './expect.js';

const update = endpoint({
  params: { path: z.object({ id: z.coerce.number() }), json: v.object({ content: v.string() }) },
  errors: { ItemNotFound: 404 },
  before: ({ params }) => exactly<number>()(params.path.id),
  call({ params, errors }) {
    exactly<string>()(params.json.content);
    exactly<undefined>()(params.form);
    // @ts-expect-error not in the schema
    void params.path.other;
    // @ts-expect-error not declared
    void errors.Other;
    throw new errors.ItemNotFound('message', { id: 1 });
  },
});

endpoint({
  params: { json: z.object({ a: z.number() }), form: z.object({ a: z.string() }) },
  call({ params }) {
    exactly<number | string>()((params.json ?? params.form).a);
    // @ts-expect-error the request may have been a form
    return params.json.a;
  },
});

// @ts-expect-error not a schema
endpoint({ params: { json: { a: z.string() } }, call() {} });

const room = channel({
  params: { query: z.object({ n: z.coerce.number() }) },
  errors: { Full: 4001 },
  onMessage({ params, socket, errors }, message) {
    exactly<number>()(params.query.n);
    exactly<string>()(message);
    socket.send(new errors.Full().title);
  },
  onBinary: (_, message) => exactly<Buffer>()(message),
});

orion((app) => {
  app.patch(':id', update).ws('room', room);
  // @ts-expect-error a channel is for ws routes
  app.get('x', room);
  // @ts-expect-error and an endpoint is not
  app.ws('x', update);
});

const item = view({ json: (it: { id: number }) => it, html: (it) => html`${it.id}` });
// @ts-expect-error the wrong data
item({ id: 'one' });

class UserNotFound extends HttpError.of(404) {}
exactly<number>()(new UserNotFound().status);

// With `declaration` on, each of these needs a type that the package exports.
export class Exported extends HttpError.of(404) {}
export const made = {
  update,
  room,
  item,
  shown: item({ id: 1 }),
  fragment: html``,
  routes: orion(() => {}),
};
export const { table, helpers, attach, recognize, listen } = made.routes;
