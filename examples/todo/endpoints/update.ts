import { items } from '../models/item.js';
import { OneItemJson, oneItemView } from '../views/one-item.js';
import { ItemFields, ItemNotFound, ItemPath } from './params.js';
import { endpoint } from 'koa-orion';

export const update = endpoint({
  summary: 'Change an item',
  params: { path: ItemPath, json: ItemFields.partial() },
  anyContentType: true,
  errors: { ItemNotFound, NothingToUpdate: 400 },
  returns: OneItemJson,
  async call({ params, errors }) {
    const { id } = params.path;
    const item = await items.update(id, params.json);
    if (item) return oneItemView(item);
    if (await items.find(id)) throw new errors.NothingToUpdate('Send a new content or completed');
    throw new errors.ItemNotFound(`No item ${id}`, { id });
  },
});
