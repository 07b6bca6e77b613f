import { items } from '../models/item.js';
import { ItemNotFound, ItemPath } from './params.js';
import { endpoint } from 'koa-orion';

export const destroy = endpoint({
  summary: 'Delete an item',
  params: { path: ItemPath },
  errors: { ItemNotFound },
  status: 202,
  async call({ params, errors }) {
    const { id } = params.path;
    if (!(await items.remove(id))) throw new errors.ItemNotFound(`No item ${id}`, { id });
  },
});
