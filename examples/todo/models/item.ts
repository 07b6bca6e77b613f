import { type Selectable, sql } from 'kysely';
import { db, type ItemsTable } from '../db/index.js';

export type Item = Selectable<ItemsTable>;
export type ItemChanges = Partial<Pick<Item, 'content' | 'completed'>>;

export const items = {
  all(): Promise<Item[]> {
    return db.selectFrom('items').selectAll().orderBy('id').execute();
  },

  find(id: number): Promise<Item | undefined> {
    return db.selectFrom('items').selectAll().where('id', '=', id).executeTakeFirst();
  },

  create(fields: ItemChanges & Pick<Item, 'content'>): Promise<Item> {
    return db.insertInto('items').values(fields).returningAll().executeTakeFirstOrThrow();
  },

  /** Returns `undefined` if the item does not exist, or already has these values. */
  update(id: number, { content, completed }: ItemChanges): Promise<Item | undefined> {
    return db
      .updateTable('items')
      .set({ content, completed, updatedAt: sql`now()` })
      .where('id', '=', id)
      .where((eb) =>
        eb.or([
          content === undefined ? eb.lit(false) : eb('content', '!=', content),
          completed === undefined ? eb.lit(false) : eb('completed', '!=', completed),
        ]),
      )
      .returningAll()
      .executeTakeFirst();
  },

  remove(id: number): Promise<Item | undefined> {
    return db.deleteFrom('items').where('id', '=', id).returningAll().executeTakeFirst();
  },
};
