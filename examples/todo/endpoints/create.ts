import { items } from '../models/item.js';
import { OneItemJson, oneItemView } from '../views/one-item.js';
import { ItemFields } from './params.js';
import { endpoint } from 'koa-orion';

export const create = endpoint({
  summary: 'Add an item',
  params: { json: ItemFields },
  anyContentType: true,
  status: 201,
  returns: OneItemJson,
  async call({ params, ctx }) {
    const item = await items.create(params.json);
    ctx.set('Location', ctx.routes.itemPath(item.id));
    return oneItemView(item);
  },
});
