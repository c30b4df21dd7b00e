import { describe, expect, test } from 'vitest';
import { filePath, infoPath, png, sizeOf, uploadAll, versionsOf } from '../support/files.js';
import { query } from '../support/operator.js';
import {
  ALERT,
  comparisonPath,
  feedPath,
  RECENT_FEED,
  revisionPath,
  rows,
  targets,
} from '../support/pages.js';
import { account, signIn, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

let visitor, member, moderator, wiki;
withSite({ dump: [account('Ada'), account('Mod', 'moderator')] }, async (...started) => {
  [visitor, wiki] = started;
  [member, moderator] = [await signIn(visitor, 'Ada'), await signIn(visitor, 'Mod')];
});

const textOf = async (name) => (await visitor.get(filePath(name))).body;

describe("a file's page", () => {
  test('shows a picture, its versions, and markup that makes an article one of its users', async () => {
    const name = 'plans/<b> & "100%".png';
    await member.upload('a.png', await png(30, 20), { name });
    const page = await member.follow(
      await member.upload('a.png', await png(1_300, 650), { name, replace: 't' }),
    );
    expect([page.text('h1'), page.text()]).toEqual([
      name,
      expect.stringContaining('PNG picture, 1300 × 650 pixels'),
    ]);
    const sizes = [];
    for (const { attribs } of page.all('main img'))
      sizes.push(await sizeOf((await visitor.get(attribs.src)).bytes));
    expect(sizes).toEqual([
      [1_200, 600],
      [240, 120],
      [30, 20],
    ]);

    await member.save('Gallery', page.text('pre'));
    expect(targets(await visitor.get(infoPath(name)))).toContain('/Gallery');
    expect(targets(await member.get(address('/site/delete-file', { name })))).toContain('/Gallery');
  });

  test('offers any other file for download, and its buttons only to those who may press them', async () => {
    await uploadAll(member, 'a<b.txt', 'one', 'two');
    const pages = await Promise.all(
      [visitor, member, moderator].map((each) => each.get(infoPath('A<B.txt'))),
    );
    expect(pages[0].text('pre')).toBe('<a href="site/file/a%3Cb.txt">a&lt;b.txt</a>');
    expect((await visitor.get(pages[0].one('a[download]').attribs.href)).body).toBe('two');
    expect(pages.map((page) => page.texts('main .ui-button, main button').join(' '))).toEqual([
      'Download',
      'Download Replace… Delete… Watch Restore',
      'Download Replace… Delete… Purge… Watch Protect Hide… Restore Hide…',
    ]);
  });

  test('offers to upload a missing file, and lists the articles that want it', async () => {
    await member.save('Wanting', '<img src="site/file/wanted.png">');
    const page = await member.get(infoPath('wanted.png'));
    expect(page.status).toBe(404);
    expect(targets(page)).toEqual(expect.arrayContaining(['/site/upload?name=wanted.png', '/Wanting']));
  });

  test('deletes the version that was looked at, and restores any', async () => {
    const name = 'brief.txt';
    await uploadAll(member, name, 'one');
    const form = await member.get(address('/site/delete-file', { name }));
    await uploadAll(member, name, 'two');
    const stale = await member.submit(form, { summary: 'Old' });
    expect([stale.status, stale.field('summary'), await textOf(name)]).toEqual([409, 'Old', 'two']);
    const page = await member.follow(await member.submit(stale, { summary: 'Old' }));
    expect(page.text()).toContain('This file was deleted');
    expect((await visitor.get(filePath(name))).status).toBe(404);
    await member.post('/site/delete-file', { name });
    expect(await versionsOf(moderator, name)).toHaveLength(3);
    for (const reader of [visitor, moderator])
      expect((await reader.get('/site/deleted-articles')).text()).not.toContain(name);

    expect((await member.submit(page, { base: page.field('base') })).headers.location).toBe(infoPath(name));
    expect(await textOf(name)).toBe('two');
    expect((await member.post('/site/delete-file', { name: 'never.txt' })).status).toBe(404);
  });
});

test('lists of changes and feeds tell uploads, with the size of the file', async () => {
  const [name, article] = ['told.txt', 'site/file/told.txt'];
  await uploadAll(member, name, 'a'.repeat(2_048), 'four');
  await member.post('/site/restore', { article, date: (await versionsOf(moderator, name))[1] });
  await member.post('/site/delete-file', { name });
  for (const path of ['/site/recent-changes', '/site/recent-changes?kind=files', '/site/account?name=Ada']) {
    const page = await visitor.get(path);
    expect(page.texts('.ui-what').slice(0, 4)).toEqual([
      'told.txt file',
      'told.txt file 2 KiB restored a version',
      'told.txt file 4 bytes uploaded a new version',
      'told.txt file 2 KiB uploaded',
    ]);
    expect(rows(page)[0]).toContain('deleted');
    const old = await visitor.get(targets(page, '.ui-what .ui-minor')[1]);
    expect((await visitor.get(old.one('a[download]').attribs.href)).body).toBe('four');
  }
  for (const path of [RECENT_FEED, feedPath(article)]) {
    const { body } = await visitor.get(path);
    expect(body).toMatch(/<title>File told\.txt<\/title>[^]*Ada uploaded: [^]*2 KiB/);
    expect(body).not.toContain('SHA-256');
  }
  for (const path of [
    '/site/recent-changes?kind=new',
    '/site/suggest?query=site',
    '/site/all-articles',
    '/sitemap.xml',
  ])
    expect((await visitor.get(path)).body).not.toContain(name);
});

describe('a route for articles, given a file,', () => {
  test('leads to its page', async () => {
    const [name, article] = ['led.txt', 'site/file/led.txt'];
    await uploadAll(member, name, 'one', 'two');
    const [diff, old] = await versionsOf(moderator, name);
    for (const [path, rest] of [
      [address('/site/history', { article }), ''],
      [address('/site/edit-article', { title: article, 'from-revision': old }), ''],
      [address('/site/backlinks', { article }), '#uses'],
      [revisionPath(article, old), `&date=${old}`],
      [comparisonPath(article, old, diff), `&date=${diff}`],
    ])
      expect((await member.get(path)).headers.location).toBe(infoPath(name) + rest);
  });

  test('neither renames it nor gives it a text', async () => {
    const [name, article] = ['fixed.txt', 'site/file/fixed.txt'];
    await uploadAll(member, name, 'one');
    await member.save('Plain', 'Text.');
    const [{ id }] = await query(wiki, `select id from articles where key = '${article}'`);
    const save = { content: 'Free text', save: 't' };
    for (const [page, fields] of [
      ['edit-article', { title: article, ...save }],
      ['edit-article', { title: 'Plain', id, ...save }],
      ['rename', { article, 'new-title': 'Moved' }],
      ['rename', { article: 'Plain', id, 'new-title': 'Moved' }],
      ['rename', { article: 'Plain', 'new-title': 'site/file/new.txt' }],
      ['remove-alias', { alias: article }],
    ])
      expect((await moderator.post(`/site/${page}`, fields)).status).toBe(400);
    expect((await member.get(address('/site/rename', { article }))).text(ALERT)).toContain(
      'cannot be renamed',
    );
    expect(await versionsOf(moderator, name)).toHaveLength(1);
  });

  test('undoes a version, unless other bytes have followed', async () => {
    const [name, article] = ['undone.txt', 'site/file/undone.txt'];
    await uploadAll(member, name, 'one', 'two', 'three');
    const [third, second] = await versionsOf(moderator, name);
    const clash = await member.post('/site/undo-change', { article, date: second });
    expect([clash.status, clash.all('textarea')]).toEqual([409, []]);
    const undone = await member.post('/site/undo', { article, 'undo-revision': third });
    expect([undone.headers.location, await textOf(name)]).toEqual([infoPath(name), 'two']);
    await member.post('/site/undo-change', { article, date: second });
    expect(await textOf(name)).toBe('one');
  });
});
