import { describe, expect, test } from 'vitest';
import {
  ALERT,
  comparisonPath,
  feedPath,
  listed,
  MODERATION,
  RECENT_FEED,
  rename,
  revisionPath,
  rows,
  undoLatest,
} from '../support/pages.js';
import { account, from, signIn, TRUSTING, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

let visitor, moderator, member, wiki;
const dump = [account('Mod', 'moderator'), account('Bob'), account('Spammer')];
withSite({ settings: TRUSTING, dump }, async (...started) => {
  [visitor, wiki] = started;
  [moderator, member] = await Promise.all([
    signIn(visitor, 'Mod'),
    signIn(visitor, 'Bob', from('198.51.100.7')),
  ]);
});

const log = async () => rows(await visitor.get('/site/moderation-log'));

test.each(MODERATION)('only a moderator can %s', async (act) => {
  const [date] = await visitor.revisions('Sandbox');
  for (const sender of [visitor, member]) {
    const page = await sender.post(`/site/${act}`, { name: 'Bob', article: 'Sandbox', date });
    expect([page.status, page.text(ALERT)]).toEqual([403, 'Only moderators can do that.']);
  }
});

test("a signed-in editor's address is shown to moderators alone, whoever asks first", async () => {
  await member.save('Signed', 'One.');
  await member.save('Signed', 'Two.');
  const [diff, old] = await visitor.revisions('Signed');
  const pages = ['/site/history?article=Signed', '/site/recent-changes', '/site/account?name=Bob'];
  pages.push(revisionPath('Signed', old), comparisonPath('Signed', old, diff));
  for (const path of pages) expect((await moderator.get(path)).text(), path).toContain('198.51.100.7');
  for (const path of [...pages, '/Signed', RECENT_FEED, feedPath('Signed')]) {
    await moderator.get(path);
    for (const reader of [visitor, member])
      expect((await reader.get(path)).body, path).not.toContain('198.51.100.7');
  }
  expect(rows(await visitor.get('/site/account?name=198.51.100.7'))).toEqual([]);
});

test('a protected article can be changed by moderators alone, under any of its titles, until that is lifted', async () => {
  await visitor.save('Vault', 'One.');
  await visitor.save('Vault', 'Two.');
  await rename(visitor, 'Vault', 'Safe');
  await moderator.post('/site/protect', { article: 'Safe' });
  expect((await log())[0]).toMatch(/Mod protected Safe/);
  expect((await member.editor('Safe')).text()).toContain('protected');

  const date = (await visitor.revisions('Safe')).at(-1);
  for (const article of ['Safe', 'Vault']) {
    const saved = await member.post('/site/edit-article', { title: article, content: 'Mine.', save: '' });
    expect(saved.field('content')).toBe('Mine.');
    const others = [await undoLatest(member, article), await rename(member, article, 'Open')];
    for (const page of [saved, ...others, await member.post('/site/restore', { article, date })])
      expect([page.status, page.text(ALERT)]).toEqual([403, expect.stringContaining('protected')]);
  }
  expect((await moderator.save('Safe', 'Three.')).text('#article')).toBe('Three.');
  await moderator.post('/site/unprotect', { article: 'Safe' });
  expect((await visitor.save('Safe', 'Four.')).text('#article')).toBe('Four.');
});

test("a protected article's former title can be taken by moderators alone", async () => {
  for (const title of ['Gate', 'Squatter']) await visitor.save(title, title);
  await rename(visitor, 'Gate', 'Portal');
  await moderator.post('/site/protect', { article: 'Portal' });
  const created = await member.post('/site/edit-article', {
    title: 'Gate',
    content: 'Mine.',
    base: 0,
    save: '',
  });
  for (const page of [created, await rename(member, 'Squatter', 'Gate')])
    expect([page.status, page.text(ALERT)]).toEqual([
      403,
      expect.stringContaining('protected article "Portal"'),
    ]);
  expect((await rename(moderator, 'Squatter', 'Gate')).status).toBe(303);
});

describe('a hidden revision', () => {
  async function spoil(article, ...later) {
    await visitor.save(article, 'Good.');
    await visitor.save(article, 'Slander. _(Slander link) *(Slander topic)', 'Slander summary');
    const [date] = await visitor.revisions(article);
    for (const text of later) await visitor.save(article, text);
    return { article, date };
  }

  test.each([
    ['the latest', 'Latest', []],
    ['an earlier one', 'Earlier', ['Mended.']],
  ])('that was %s shows nowhere', async (_, title, later) => {
    const { article, date } = await spoil(title, ...later);
    const paths = [
      `/${article}`,
      `/${article}?source`,
      RECENT_FEED,
      feedPath(article),
      revisionPath(article, date),
    ];
    for (const page of [
      'history',
      'backlinks',
      'recent-changes',
      'wanted',
      'all-topics',
      'moderation-log',
      'account',
    ])
      paths.push(address(`/site/${page}`, { article, name: '127.0.0.1' }));
    paths.push('/site/suggest?kind=topic&query=sla', '/site/search?query=sla*');
    paths.push(address('/site/edit-article', { title: article, 'from-revision': date }));
    for (const path of paths) await visitor.get(path);

    await moderator.post('/site/hide-revision', { article, date });
    expect((await log())[0]).toMatch(`Mod hid a revision of ${article}`);
    expect(await visitor.source(article)).toBe(later[0] ?? 'Good.');
    for (const other of await visitor.revisions(article)) paths.push(comparisonPath(article, date, other));
    expect((await moderator.get(revisionPath(article, date))).text('#article')).toContain('Slander');

    const pages = await Promise.all(paths.map((path) => member.get(path)));
    for (const path of paths) pages.push(await visitor.get(path));
    for (const button of ['changes', 'save'])
      pages.push(
        await member.post('/site/edit-article', {
          title: article,
          base: date,
          content: 'Mine.',
          [button]: '',
        }),
      );
    pages.push(await member.post('/site/restore', { article, date }));
    await undoLatest(member, article);
    pages.push(await member.read(article), await member.get(RECENT_FEED));
    for (const page of pages) expect(page.body, page.url).not.toMatch(/slander/i);
    expect((await wiki.run(['export', '-'])).stdout).not.toMatch(/slander/i);
  });

  test('that was the only one leaves the article deleted', async () => {
    await visitor.save('Libel', 'Slander.');
    const [date] = await visitor.revisions('Libel');
    await moderator.post('/site/hide-revision', { article: 'Libel', date });
    await undoLatest(visitor, 'Libel');
    expect((await visitor.read('Libel')).status).toBe(404);
  });

  test('is not brought back by hiding the one after it at the same moment', async () => {
    const { article, date } = await spoil('Twice', 'More slander.');
    const [latest] = await visitor.revisions(article);
    const other = Object.assign(await wiki.serve(), { cookies: moderator.cookies });
    await Promise.all([
      moderator.post('/site/hide-revision', { article, date }),
      other.post('/site/hide-revision', { article, date: latest }),
    ]);
    expect(await visitor.source(article)).toBe('Good.');
  });

  test('that was a rename does not stand in the way of an undo', async () => {
    await visitor.save('Plain', 'Good.');
    await rename(visitor, 'Plain', 'Rude');
    await moderator.post('/site/hide-revision', {
      article: 'Rude',
      date: (await visitor.revisions('Rude'))[0],
    });
    expect((await undoLatest(visitor, 'Plain')).headers.location).toBe('/site/history?article=Plain');
  });

  test('can be shown again', async () => {
    const fields = await spoil('Pardoned', 'Mended.');
    await moderator.post('/site/hide-revision', fields);
    await moderator.post('/site/show-revision', fields);
    expect((await visitor.get(revisionPath('Pardoned', fields.date))).text()).toMatch(
      /Slander summary.*Slander link/,
    );
    expect((await log())[0]).toMatch('Mod showed a revision of Pardoned');
  });
});

describe('reverting an author', () => {
  test('takes back every article that they edited last, as its preview says', async () => {
    const spammer = await signIn(visitor, 'Spammer');
    for (const title of ['Defaced', 'Emptied', 'Mended', 'Moved']) await member.save(title, 'Good.');
    for (const title of ['Defaced', 'Mended', 'Planted'])
      for (const text of ['Spam.', 'More.']) await spammer.save(title, text);
    await spammer.save('Emptied', '');
    await rename(spammer, 'Moved', 'Pills');
    await member.save('Mended', 'Better.');

    const preview = await moderator.get('/site/revert-author?name=spammer');
    expect(listed(preview)).toEqual(['Defaced', 'Emptied', 'Pills', 'Planted', 'Mended']);
    expect(preview.text()).toMatch(/needs a look.*Mended/);
    expect(await visitor.source('Defaced')).toBe('More.');
    await moderator.submit(preview, { name: preview.field('name') });

    const sources = await Promise.all(
      ['Defaced', 'Emptied', 'Moved', 'Mended'].map((title) => visitor.source(title)),
    );
    expect(sources).toEqual(['Good.', 'Good.', 'Good.', 'Better.']);
    expect((await visitor.read('Planted')).status).toBe(404);
    expect((await log()).filter((row) => /Mod reverted.*Spammer/.test(row))).toHaveLength(4);
    expect(listed(await moderator.get('/site/revert-author?name=Spammer'))).toEqual(['Mended']);
  });

  test('works for an address, however it is spelled', async () => {
    await member.save('Daubed', 'Good.');
    await visitor.another(from('2001:db8::bad')).save('Daubed', 'Spam.');
    await moderator.post('/site/revert-author', { name: '2001:DB8:0:0::BAD' });
    expect(await visitor.source('Daubed')).toBe('Good.');
  });

  test('is not previewed for others, nor done to oneself', async () => {
    expect((await member.get('/site/revert-author?name=Spammer')).status).toBe(403);
    expect((await moderator.post('/site/revert-author', { name: 'mod' })).status).toBe(400);
  });
});

test('a moderator can make another, who is one from the next request on', async () => {
  await moderator.post('/site/make-moderator?name=bob');
  expect((await member.get('/site/revert-author?name=Spammer')).status).toBe(200);
  expect((await log())[0]).toMatch(/Mod changed the role of Bob.*moderator/);
});
