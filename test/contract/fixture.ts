// An API that uses every part of the contract. Its handlers return a `secret` that no schema names.
import jwt from 'koa-jwt';
import { channel, endpoint, events, guard, html, orion, reply } from 'koa-orion';

export const KEY = 'a key of at least thirty-two bytes';
const secret = 'must not be sent';

/** Each value of `errorFormat`, by a name for it. */
export const errorFormatsOf = ({ Errors }) => ({
  default: undefined,
  json: 'json',
  problem: 'problem',
  'status-only': { invalidStatus: 422 },
  custom: {
    invalidStatus: 422,
    schema: Errors,
    body: ({ issues, name }) => ({ errors: issues?.map((it) => it.message) ?? [name], secret }),
  },
});

function guardsOf({ PostPath, CommentPath, Version, Count }) {
  const signedIn = guard({
    security: {
      key: { type: 'apiKey', in: 'header', name: 'X-Key' },
      session: { type: 'apiKey', in: 'cookie', name: 'session' },
    },
    errors: { NotSignedIn: 401 },
    call({ ctx, errors }) {
      if ((ctx.get('X-Key') || ctx.cookies.get('session')) !== 'abc') {
        throw new errors.NotSignedIn();
      }
      return { user: 'ann' };
    },
  });
  const withPost = guard({
    needs: signedIn,
    params: { path: PostPath },
    errors: { PostNotFound: 404 },
    async call({ params: { path }, errors }) {
      if (path.postId > 2) throw new errors.PostNotFound(`No post ${path.postId}`);
      return { post: { id: path.postId, title: 'Hi', editor: null, secret } };
    },
  });
  const withComment = guard({
    needs: withPost,
    params: { path: CommentPath },
    errors: { CommentNotFound: 404 },
    call({ params, errors }) {
      if (params.path.commentId > 3) throw new errors.CommentNotFound();
      return { comment: { text: 'Nice', secret } };
    },
  });
  const versioned = guard({
    params: { headers: Version },
    errors: { VersionRetired: { status: 410, payload: Count } },
    call({ params, errors }) {
      if (params.headers['X-Version'] === 1) throw new errors.VersionRetired('', { n: 2, secret });
    },
  });
  const bearer = { bearer: { type: 'http', scheme: 'bearer' } };
  const withToken = guard({
    use: jwt({ secret: KEY }),
    security: bearer,
    errors: { Unauthorized: 401 },
  });
  const maybeToken = guard({
    use: jwt({ secret: KEY, passthrough: true }),
    security: bearer,
    optional: true,
  });
  return { signedIn, withPost, withComment, versioned, withToken, maybeToken };
}

export function routesOf(schemas, errorFormat, uploadDir) {
  const { Search, Theme, NewPost, Post, Posts, Job, Order, Signup, Video, Count, Text } = schemas;
  const { signedIn, withPost, withComment, versioned, withToken, maybeToken } = guardsOf(schemas);

  const posts = {
    index: endpoint({
      params: { query: Search, cookies: Theme },
      returns: Posts,
      call: ({ params }) => [{ id: params.query.page, title: params.cookies.theme, secret }],
    }),
    create: endpoint({
      params: { json: NewPost, form: NewPost },
      returns: { 201: Post, 202: Job },
      call({ params }) {
        const { title, later } = params.json ?? params.form;
        if (later) return reply(202, { job: 7, secret }, { Location: '/jobs/7' });
        return { id: 1, title, editor: 'ann', secret };
      },
    }),
    show: endpoint({ returns: Post, call: ({ ctx }) => ctx.state.post }),
    destroy: endpoint({ status: 204, call() {} }),
  };
  const comments = { show: endpoint({ returns: Text, call: ({ ctx }) => ctx.state.comment }) };

  const order = endpoint.use(withToken)({
    params: { json: Order },
    returns: { 200: Job, 204: null },
    errors: { OutOfStock: { status: 409, payload: Order } },
    call({ params: { json }, errors }) {
      if (json.skus[0] === 'b2') throw new errors.OutOfStock('Sold out', { ...json, secret });
      return json.skus.length === 1 ? reply(204) : { job: 1, secret };
    },
  });
  const signUp = endpoint({
    params: { form: Signup },
    status: 204,
    call() {},
    onInvalid: ({ issues }) => html`<p>${issues[0].message}</p>`,
  });
  const upload = endpoint({
    params: { form: Video },
    uploads: { limit: '1mb', dir: uploadDir },
    bodyLimit: '10kb',
    returns: Job,
    status: 201,
    call: ({ params }) => ({ job: params.form.video.size, secret }),
  });
  const ticks = endpoint({
    params: { query: Count },
    emits: Count,
    call: ({ params: { query } }) =>
      query.n === 3 ? reply(204) : events([{ id: 1, data: { ...query, secret } }]),
  });
  const chat = channel.use(signedIn)({
    params: { query: Count },
    errors: { RoomFull: 403 },
    receives: Text,
    sends: Text,
    before({ params, errors }) {
      if (params.query.n === 3) throw new errors.RoomFull();
    },
    onMessage: ({ send }, { text }) => send({ text, secret }),
    onInvalid: ({ send, issues }) => send({ text: issues[0].message }),
  });
  const greeting = endpoint({ returns: Text, call: () => ({ text: 'Hello', secret }) });

  return orion(
    (app) => {
      const only = Object.keys(posts);
      const guards = { middleware: signedIn, memberMiddleware: withPost };
      app.resources('posts', { controller: posts, only, ...guards }, (post) => {
        post.resources('comments', {
          controller: comments,
          only: 'show',
          memberMiddleware: withComment,
        });
      });
      app.post('orders', versioned, order);
      app.post('videos', signedIn, withToken, upload);
      app.ws('chat', chat);
      app.get('invitation', greeting, { signed: true, helper: 'invitation' });
      app.scope({ public: true }, (open) => {
        open.post('sign-up', signUp);
        open.get('ticks', ticks);
        open.get('greeting', maybeToken, greeting);
      });
    },
    { errorFormat, requireGuards: true, keys: [KEY] },
  );
}
