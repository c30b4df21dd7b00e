import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Editors, missingFrom } from '../support/editors.js';
import { databaseFile, exported, failureOf, ON_SQLITE, scratchWiki } from '../support/operator.js';

test('a backup made in the midst of saves is sound, holds all earlier ones, and can be served', async () => {
  const [wiki, restored] = [await scratchWiki({}, ON_SQLITE), await scratchWiki({}, ON_SQLITE)];
  const editors = new Editors([await wiki.serve()], 3);
  await editors.saved(20);
  const earlier = [...editors.acknowledged];
  mkdirSync(restored.data);
  await wiki.run(['backup', databaseFile(restored)]);
  await editors.stop();

  expect(editors.refused).toEqual([]);
  expect(readdirSync(restored.data)).toEqual(['cliki.db']);
  expect(statSync(databaseFile(restored)).mode & 0o777).toBe(0o600);
  await restored.run(['check']);
  expect(await missingFrom(restored, earlier)).toEqual([]);
  expect((await (await restored.serve()).save('After', 'Saved again')).text('#article')).toBe('Saved again');
});

test('a backup replaces an earlier one', async () => {
  const wiki = await scratchWiki({}, ON_SQLITE);
  mkdirSync(join(wiki.folder, 'copy'));
  for (const title of ['A', 'B']) {
    await wiki.load([{ title, content: 'text' }]);
    await wiki.run(['backup', 'copy/cliki.db']);
  }
  expect(await exported(wiki, '--data', 'copy')).toMatchObject([{ title: 'A' }, { title: 'B' }]);
});

test('it refuses to write over the database, its log or a folder', async () => {
  const wiki = await scratchWiki({}, ON_SQLITE);
  await wiki.load([{ title: 'A', content: 'text' }]);
  for (const [path, cause] of [
    ['data/cliki.db', 'database in use'],
    ['data/cliki.db-wal', 'database in use'],
    ['data', 'is a folder'],
    ['nowhere/copy.db', 'nowhere/copy.db: no such file or directory'],
  ])
    expect(await failureOf(wiki, ['backup', path])).toContain(cause);
  expect(await exported(wiki)).toMatchObject([{ title: 'A' }]);
});

test('for PostgreSQL it points to pg_dump', async () => {
  const wiki = await scratchWiki({ CLIKI_DATABASE: 'postgres://127.0.0.1:1/wiki' }, ON_SQLITE);
  expect(await failureOf(wiki, ['backup', 'copy.db'])).toContain('pg_dump');
});
