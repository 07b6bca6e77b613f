import type { Request, Response } from 'express';
import helmet from 'helmet';
import { z } from 'zod';
import { endpoint, orion, renderErrors } from 'koa-orion';
import { fromExpress } from 'koa-orion/express';

export const notes = ['Move one route at a time'];

// Written for Express, and moved here unchanged.
function showNote(req: Request, res: Response): void {
  const text = notes[Number(req.params.id)];
  if (text === undefined) res.sendStatus(404);
  else res.json({ text });
}

const createNote = endpoint({
  params: { json: z.object({ text: z.string().min(1) }) },
  status: 201,
  call({ params, ctx }) {
    ctx.set('Location', ctx.routes.notePath(notes.push(params.json.text) - 1));
    return params.json;
  },
});

export const routes = orion((app) => {
  app.use(renderErrors(), fromExpress(helmet()));
  app.get('notes/:id', fromExpress(showNote), { helper: 'note', constraints: { id: /\d+/ } });
  app.post('notes', createNote);
  app.ws('whoami', (socket, ctx) => socket.send(String(ctx.state.visitor)));
});
