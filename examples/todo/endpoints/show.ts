import { items } from '../models/item.js';
import { OneItemJson, oneItemView } from '../views/one-item.js';
import { ItemNotFound, ItemPath } from './params.js';
import { endpoint } from 'koa-orion';

export const show = endpoint({
  summary: 'Get an item',
  params: { path: ItemPath },
  errors: { ItemNotFound },
  returns: OneItemJson,
  async call({ params, errors }) {
    const { id } = params.path;
    const item = await items.find(id);
    if (!item) throw new errors.ItemNotFound(`No item ${id}`, { id });
    return oneItemView(item);
  },
});
