import { type Kysely, sql } from 'kysely';

// A trigger, so that a change is announced when and only when it commits, whoever made it.
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create function announce_item_change() returns trigger language plpgsql as $$
    declare
      item items := case tg_op when 'DELETE' then old else new end;
      change jsonb := jsonb_build_object('operation', tg_op, 'id', item.id);
      whole text := change || jsonb_build_object('row', to_jsonb(item));
    begin
      -- A payload must be under 8,000 bytes, so a long item goes by its id alone.
      perform pg_notify('item_changes', case when octet_length(whole) < 8000 then whole else change::text end);
      return null;
    end $$`.execute(db);
  await sql`
    create trigger announce_change after insert or update or delete on items
    for each row execute function announce_item_change()`.execute(db);
}

export async function down(db: Kysely<unknown>): Promise<void> {
  await sql`drop function announce_item_change cascade`.execute(db);
}
