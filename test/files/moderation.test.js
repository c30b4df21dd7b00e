import { describe, expect, test } from 'vitest';
import { filePath, infoPath, png, sizeOf, uploadAll, versionPath, versionsOf } from '../support/files.js';
import { query } from '../support/operator.js';
import { ALERT, feedPath, RECENT_FEED, rows } from '../support/pages.js';
import { account, signIn, times, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

const dump = [account('Ada'), account('Vandal'), account('Pest'), account('Mod', 'moderator')];
let visitor, member, moderator, wiki;
withSite({ dump }, async (...started) => {
  [visitor, wiki] = started;
  [member, moderator] = [await signIn(visitor, 'Ada'), await signIn(visitor, 'Mod')];
});

const statusesOf = (reader, paths) => Promise.all(paths.map(async (path) => (await reader.get(path)).status));
const hide = (name, date, reason = '') =>
  moderator.post('/site/hide-revision', { article: `site/file/${name}`, date, reason });

/** The answers to every way of changing a file that has two versions. */
async function tryChanges(person, name, [latest, first]) {
  const article = `site/file/${name}`;
  return [
    await person.upload(name, 'other', { replace: 't' }),
    await person.post('/site/delete-file', { name }),
    await person.post('/site/restore', { article, date: first }),
    await person.post('/site/undo', { article, 'undo-revision': latest }),
    await person.post('/site/undo-change', { article, date: latest }),
  ].map((page) => `${page.status} ${page.texts(ALERT)}`);
}
const refused = (pattern) => times(5, () => expect.stringMatching(pattern));

async function publicPages(name) {
  const paths = [
    '/site/recent-changes',
    '/site/account?name=Ada',
    '/site/moderation-log',
    '/site/files',
    RECENT_FEED,
  ];
  if (name) paths.push(infoPath(name), feedPath(`site/file/${name}`));
  return (await Promise.all(paths.map((path) => visitor.get(path)))).map(({ body }) => body).join();
}

test('the upload policy, a ban and protection each stop every change to a file', async () => {
  const name = 'kept.txt';
  await uploadAll(member, name, 'one', 'two');
  const [versions, pest] = [await versionsOf(moderator, name), await signIn(visitor, 'Pest')];
  expect(await tryChanges(visitor, name, versions)).toEqual(refused(/^403 .*logged in/));
  await moderator.post('/site/ban', { name: 'Pest' });
  expect(await tryChanges(pest, name, versions)).toEqual(refused(/^403 .*banned/));
  const page = await moderator.follow(
    await moderator.submit(await moderator.get(infoPath(name)), { reason: 'Logo' }),
  );
  expect(page.text()).toContain('Protected');
  expect(await tryChanges(member, name, versions)).toEqual(refused(/^403 .*protected/));
  expect(await versionsOf(moderator, name)).toEqual(versions);
  expect(rows(await visitor.get('/site/moderation-log'))[0]).toContain('protected kept.txt file');
});

describe('with rate limits', () => {
  let hasty, overseer;
  withSite({ settings: { CLIKI_RATE_LIMIT: 'on' }, dump }, async (stranger) => {
    [hasty, overseer] = [await signIn(stranger, 'Ada'), await signIn(stranger, 'Mod')];
  });

  test('every change to a file counts as a save', async () => {
    await uploadAll(hasty, 'a.txt', 'one', 'two');
    const versions = await versionsOf(overseer, 'a.txt');
    for (let i = 0; i < 200; i++)
      if ((await hasty.post('/site/delete-file', { name: 'b.txt' })).status === 429) break;
    expect(await tryChanges(hasty, 'a.txt', versions)).toEqual(refused(/^429 /));
  });
});

describe('hiding', () => {
  test('takes the bytes and their copies from the public, and leaves the versions that only look alike', async () => {
    const name = 'hidden.png';
    const [good, bad, later] = await Promise.all(
      ['red', 'green', 'blue'].map((colour) => png(500, 100, colour)),
    );
    await uploadAll(member, name, good, bad);
    const path = versionPath(name, await visitor.get(filePath(name)));
    await uploadAll(member, name, later, bad);
    const date = (await versionsOf(moderator, name))[2];
    const paths = [path, `${path}&w=240`, `${infoPath(name)}&date=${date}`];
    expect(await statusesOf(visitor, paths)).toEqual([200, 200, 200]);
    const copy = await visitor.get(`${filePath(name)}?w=240`);

    const preview = await moderator.get(
      address('/site/hide-revision', { article: `site/file/${name}`, date }),
    );
    expect(preview.text()).toContain('One other revision carries its bytes');
    expect((await hide(name, date)).headers.location).toBe(infoPath(name));
    expect(await statusesOf(moderator, paths)).toEqual([200, 200, 200]);
    expect(await statusesOf(visitor, paths)).toEqual([404, 404, 403]);
    expect((await visitor.get(filePath(name))).bytes).toEqual(later);
    expect((await visitor.get(`${filePath(name)}?w=240`)).bytes).not.toEqual(copy.bytes);
    expect(await publicPages(name)).not.toContain(path.split('=')[1]);
    expect((await member.post('/site/restore', { article: `site/file/${name}`, date })).status).toBe(403);

    await moderator.post('/site/show-revision', { article: `site/file/${name}`, date });
    expect(await statusesOf(visitor, paths)).toEqual([200, 200, 200]);
  });

  test('every version withholds the name, and purging does not publish it', async () => {
    const name = 'slander.txt';
    await uploadAll(member, name, 'Untrue');
    const path = versionPath(name, await visitor.get(filePath(name)));
    await hide(name, (await versionsOf(moderator, name))[0], 'It said slander');
    const paths = [filePath(name), path, infoPath(name), feedPath(`site/file/${name}`)];
    expect(await statusesOf(visitor, paths)).toEqual([404, 404, 404, 404]);
    expect(await publicPages()).not.toContain('slander');
    expect((await moderator.get(infoPath(name))).text()).toContain('only moderators see its name');

    const log = await moderator.follow(
      await moderator.post('/site/purge-file', { name, reason: 'More slander' }),
    );
    expect(rows(log)[0]).toMatch(/purged a file whose name is withheld.*More slander/);
    expect(await publicPages()).not.toContain('slander');
  });
});

test("reverting an author takes back their creations, replacements and deletions, and keeps others' uploads", async () => {
  const vandal = await signIn(visitor, 'Vandal');
  for (const name of ['replaced.txt', 'deleted.txt', 'mended.txt']) await uploadAll(member, name, 'good');
  for (const name of ['replaced.txt', 'created.txt', 'mended.txt'])
    await uploadAll(vandal, name, 'bad', 'worse');
  await vandal.post('/site/delete-file', { name: 'deleted.txt' });
  await uploadAll(member, 'mended.txt', 'better');
  const preview = await moderator.get('/site/revert-author?name=Vandal');
  expect(rows(preview)).toEqual([
    'created.txt file will be deleted changes',
    'deleted.txt file changes',
    'replaced.txt file changes',
  ]);
  const done = await moderator.follow(await moderator.post('/site/revert-author', { name: 'Vandal' }));
  expect([done.text('[role="status"]'), rows(done)]).toEqual([
    expect.stringMatching(/^3 articles or files/),
    [],
  ]);
  for (const [name, text] of Object.entries({ replaced: 'good', deleted: 'good', mended: 'better' }))
    expect((await visitor.get(filePath(`${name}.txt`))).body).toBe(text);
  expect((await visitor.get(filePath('created.txt'))).status).toBe(404);
});

describe('purging', () => {
  test('asks first, and removes the bytes and copies that no other file has', async () => {
    const [own, shared] = [await png(600, 60, 'gold'), await png(600, 60, 'navy')];
    const [paths, digests] = [[filePath('purged.png'), infoPath('purged.png')], []];
    for (const bytes of [own, shared]) {
      await uploadAll(member, 'purged.png', bytes);
      const whole = await visitor.get(filePath('purged.png'));
      paths.push(versionPath('purged.png', whole), `${versionPath('purged.png', whole)}&w=240`);
      digests.push(whole.headers.etag.slice(1, -1));
    }
    await uploadAll(member, 'twin.png', shared, await png(5, 5));
    expect(new Set(await statusesOf(visitor, paths))).toEqual(new Set([200]));

    const form = await moderator.get('/site/purge-file?name=purged.png');
    expect(rows(form)).toEqual(['twin.png file']);
    await moderator.post('/site/purge-file', { name: form.field('name'), reason: 'Not ours' });
    expect(new Set(await statusesOf(moderator, paths))).toEqual(new Set([404]));
    for (const table of ['file_chunks', 'picture_copies']) {
      const stored = (await query(wiki, `select digest from ${table}`)).map(({ digest }) => digest);
      expect(digests.map((digest) => stored.includes(digest))).toEqual([false, true]);
    }
    const kept = await visitor.get(`${filePath('twin.png')}?v=${digests[1].slice(0, 16)}`);
    expect(await sizeOf(kept.bytes)).toEqual([600, 60]);
    expect(rows(await visitor.get('/site/moderation-log'))[0]).toMatch(/Mod purged purged\.png.*Not ours/);
    expect((await visitor.get('/site/recent-changes')).body).not.toContain('purged.png');
    expect((await moderator.post('/site/purge-file', { name: 'purged.png' })).status).toBe(404);
    expect((await member.upload('purged.png', own)).status).toBe(303);
    expect((await visitor.get(filePath('purged.png'))).bytes).toEqual(own);
  });

  test('can erase any name from the log', async () => {
    await uploadAll(member, 'insult.txt', 'Text');
    await moderator.post('/site/purge-file', { name: 'insult.txt' });
    await uploadAll(member, 'insult.txt', 'Text');
    await moderator.post('/site/protect', { article: 'site/file/insult.txt' });
    await moderator.post('/site/purge-file', { name: 'insult.txt', withhold: 't' });
    expect(await publicPages()).not.toContain('insult');
  });
});
