import type { Middleware } from 'koa';
import { type Builder, endpoint, type Handler } from 'koa-orion';
import { z } from 'zod';

export function withAnyState<State extends { user: string }>(
  app: Builder<State>,
  signIn: Middleware<State>,
  show: Handler<{ id: string }, State>,
) {
  app.get('a/:id', signIn, show);
  app.get('b/:id', signIn, show, { helper: 'b' });
  app.get('c/:id', (ctx, next) => ctx.params.id && next(), show);
  app.get('d/:id', ...[signIn, signIn], show);
  // @ts-expect-error the route has no id
  app.get('e', signIn, show);
}

const Row = z.object({ id: z.int() });

export function withAnyRow<T extends { id: number }>(load: () => Promise<T>, rows: T[]) {
  endpoint({ returns: Row, call: () => load() });
  endpoint({ returns: z.array(Row), call: () => rows });
  endpoint({ returns: z.object({ row: Row }), call: async () => ({ row: await load() }) });
  // @ts-expect-error a row has no name
  endpoint({ returns: z.object({ name: z.string() }), call: () => load() });
}

endpoint({ returns: z.json(), call: () => ({ a: [1, [2]] }) });
// @ts-expect-error the tuple has two items
endpoint({ returns: z.tuple([z.int(), z.int()]), call: () => [1] });

declare const either: { id: number } | { name: string } | null;
endpoint({ call: () => either });
endpoint({ call: async ({ ctx }) => (ctx.query.a ? 'text' : either) });
endpoint({ returns: z.union([Row, z.object({ name: z.string() }), z.null()]), call: () => either });
// @ts-expect-error it may have no id
endpoint({ returns: Row, call: () => either });
