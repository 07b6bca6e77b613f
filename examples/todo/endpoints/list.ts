import { items } from '../models/item.js';
import { ItemListJson, itemListView } from '../views/item-list.js';
import { endpoint } from 'koa-orion';

export const list = endpoint({
  summary: 'List the items, in id order',
  returns: ItemListJson,
  call: async () => itemListView(await items.all()),
});
