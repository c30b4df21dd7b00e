import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { all, defer, pluck } from '../../src/store/db.js';
import { openStore } from '../../src/store/store.js';
import { scratchWiki } from '../support/operator.js';

const block = (db, host) => defer(db, sql`insert into blocked_hosts values (${host}, 0, '')`);
const hosts = (db) => pluck(db, sql`select host from blocked_hosts order by host`);

test('deferred changes are seen by the next query, and one that fails undoes its whole transaction', async () => {
  const wiki = await scratchWiki();
  await wiki.load([{ title: 'Page', content: 'Text.' }]);
  const store = await openStore({ data: wiki.data, database: wiki.database, serving: true });
  try {
    await store.write(async (db) => {
      await block(db, 'a');
      expect(await hosts(db)).toEqual(['a']);
      await block(db, 'b');
    });

    const failing = async (db) => {
      for (const host of ['c', 'a', 'd']) await block(db, host);
    };
    await expect(store.writeUnseen(failing)).rejects.toThrow(/unique/i);
    const ignoring = async (db) => {
      await failing(db);
      await all(db, sql`select 1`).catch(() => undefined);
    };
    await expect(store.writeUnseen(ignoring)).rejects.toThrow(/unique/i);

    await store.write((db) => block(db, 'd'));
    expect(await hosts(store.read)).toEqual(['a', 'b', 'd']);
  } finally {
    await store.close();
  }
});
