import { randomUUID } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { asLines, databaseFile, exported, ON_SQLITE, query, scratchWiki } from '../support/operator.js';
import { rename } from '../support/pages.js';
import { account, signIn, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

let visitor, moderator, wiki;
withSite({ dump: [account('Mod', 'moderator')] }, async (...started) => {
  [visitor, wiki] = started;
  moderator = await signIn(visitor, 'Mod');
});

async function changes(parameters, reader = visitor) {
  const { status, body } = await reader.get(address('/site/api/v1/changes', { limit: 1000, ...parameters }));
  return { status, ...JSON.parse(body) };
}

async function changesBy(act) {
  const { next } = await changes();
  await act();
  return (await changes({ after: next })).items;
}

const brief = (items) => items.map(({ kind, title }) => `${kind} ${title}`);

test('changes come in the order of storing, each under the present title, and the end has a next', async () => {
  const items = await changesBy(async () => {
    await visitor.save('First', 'Text.', 'Why');
    await wiki.load([{ title: 'Ancient', content: 'Old.', date: '2003-01-01T00:00:00Z', author: 'Ada' }]);
    await rename(visitor, 'First', 'Second');
  });
  expect(brief(items)).toEqual(['revision Second', 'revision Ancient', 'revision Second']);
  expect(items[2].id).toBe(items[0].id);
  expect(items[1]).toEqual({
    kind: 'revision',
    id: expect.stringMatching(/^[\da-f-]{36}$/),
    title: 'Ancient',
    file: false,
    revision: 3250368000,
    date: '2003-01-01T00:00:00.000Z',
    author: 'Ada',
    summary: expect.any(String),
    deleted: false,
    hidden: false,
  });
  const { next } = await changes();
  expect(await changes({ after: next })).toEqual({ status: 200, items: [], next });
});

test('a withheld title goes from earlier items too, until it is shown again', async () => {
  const [{ revision: date }] = await changesBy(() => visitor.save('Abuse', 'Insult.', 'About Abuse'));
  const hiding = await changesBy(() => moderator.post('/site/hide-revision', { article: 'Abuse', date }));
  expect(brief(hiding)).toEqual(['visibility null', 'revision null']);
  expect(JSON.stringify(await changes())).not.toContain('Abuse');
  const showing = await changesBy(() => moderator.post('/site/show-revision', { article: 'Abuse', date }));
  expect(brief(showing)).toEqual(['visibility Abuse', 'visibility Abuse']);
});

test('a purge leaves only a removal, and pages stay full', async () => {
  const { next } = await changes();
  for (const text of ['One', 'Two'])
    await moderator.upload('secret.txt', Buffer.from(text), { replace: 't' });
  const [upload] = (await changes({ after: next })).items;
  expect(upload).toMatchObject({ title: 'site/file/secret.txt', file: true });
  await moderator.post('/site/purge-file', { name: 'secret.txt' });
  expect((await changes({ after: next, limit: 1 })).items).toMatchObject([
    { kind: 'removal', id: upload.id, title: null, file: true, revision: null },
  ]);
});

test('a starting article that an import replaces is removed first', async () => {
  const { id } = (await changes()).items.find(({ title }) => title === 'Sandbox');
  const feedId = randomUUID();
  expect(await changesBy(() => wiki.load([{ title: 'Sandbox', content: 'Ours.', feedId }]))).toMatchObject([
    { kind: 'removal', id },
    { kind: 'revision', id: feedId, title: 'Sandbox' },
  ]);
});

test('an import cannot give one id to two articles', async () => {
  const feedId = randomUUID();
  const lines = ['Twin 1', 'Twin 2'].map((title) => ({ title, content: 'Text.', feedId }));
  const items = await changesBy(() => wiki.load(lines));
  expect(items.map(({ id }) => id === feedId)).toEqual([true, false]);
});

test.each(['x', '1', '-1-1', `${'9'.repeat(30)}-1`])('the cursor %s is refused', async (after) => {
  expect(await changes({ after })).toMatchObject({ status: 400, detail: expect.stringContaining('"after"') });
});

test('a wiki that was moved by a dump keeps its ids, hides addresses as told, and refuses the old cursor', async () => {
  await visitor.save('Moving', 'Text.');
  const moved = await scratchWiki();
  await moved.run(['import', '-'], { input: asLines(await exported(wiki, '--with-accounts')) });
  const reader = await moved.serve({ CLIKI_ANONYMOUS_AUTHORS: 'pseudonym' });
  const { next: after } = await changes({ limit: 1 });
  expect(await changes({ after }, reader)).toMatchObject({ status: 409, code: 'conflict' });
  const [before, now] = [await changes(), await changes({}, reader)];
  const idOf = ({ items }) => items.find(({ title }) => title === 'Moving').id;
  expect(idOf(now)).toBe(idOf(before));
  expect([before, now].map((page) => JSON.stringify(page).includes('127.0.0.1'))).toEqual([true, false]);
  expect(now.items).toHaveLength((await query(moved, 'select 1 from revisions')).length);
});

test('a restored backup takes a cursor from before it was made, and none from after', async () => {
  const [original, restored] = [await scratchWiki({}, ON_SQLITE), await scratchWiki({}, ON_SQLITE)];
  const reader = await original.serve();
  const early = await changes({}, reader);
  mkdirSync(restored.data);
  await original.run(['backup', databaseFile(restored)]);
  await reader.save('Lost', 'Text.');
  const late = await changes({}, reader);
  const successor = await restored.serve();
  await successor.save('Lost', 'Text.');
  expect(brief((await changes({ after: early.next }, successor)).items)).toEqual(['revision Lost']);
  expect(await changes({ after: late.next }, successor)).toMatchObject({
    status: 409,
    detail: expect.stringContaining('restored or moved'),
  });
});
