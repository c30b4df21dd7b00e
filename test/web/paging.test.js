import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { listed, rename, rows, targets } from '../support/pages.js';
import { account, signIn, times, withSite } from '../support/site.js';

const numbered = (word, count = 205) => times(count, (i) => `${word} ${String(i).padStart(3, '0')}`);
const [MEMBERS, STEPS, WISHES] = [numbered('Mémber'), numbered('Step'), numbered('Wish', 150)];
const NAMES = numbered('name', 102).map((name) => name.replace(' ', '-'));
const date = '2020-01-01T00:00:00Z';
const dump = [
  // With the wiki's id the dump is a restore, which recent changes does not fold.
  { type: 'wiki', feedId: '0b9f6c1e-52a7-4d38-9c41-7e5a2f8d6b30' },
  account('Mod', 'moderator'),
  ...MEMBERS.map((title) => ({
    title,
    content: `_(Hub) *(Set) *(T ${title}) _H(vector-pop) https://example.org/ <img src="site/file/${encodeURI(title)}.png" alt="">`,
    date,
  })),
  { title: 'Set', content: 'A topic.', date },
  // The revisions all have one time, so only their ids order them.
  ...STEPS.map((summary, i) => ({
    title: 'Hub',
    content: i < 204 ? summary : WISHES.map((title) => `_(${title})`).join(' '),
    summary,
    author: 'Ada',
    number: 3.8e9 + i,
    date,
  })),
  ...numbered('Gone', 102).flatMap((title) => ['Soon.', ''].map((content) => ({ title, content }))),
  ...NAMES.flatMap((name) => [
    account(name),
    { type: 'ban', name },
    { type: 'blocked-host', host: `${name}.test` },
    { type: 'log', date, moderator: 'Mod', action: 'banned', subject: name },
    {
      type: 'file',
      name: `${name}.txt`,
      sha256: hash('sha256', 'hi'),
      mediaType: 'text/plain; charset=utf-8',
      size: 2,
    },
    { type: 'bytes', base64: btoa('hi') },
  ]),
];
let visitor, moderator, wiki;
withSite({ dump }, async (...started) => {
  [visitor, wiki] = started;
  moderator = await signIn(visitor, 'Mod');
});

const link = (page, rel) => targets(page, `a[rel="${rel}"]`)[0]?.split('#')[0];
const token = (...marks) => Buffer.from(JSON.stringify(marks)).toString('base64url');
const named = (page, like) =>
  rows(page).flatMap((row) => new RegExp(like.replace(/\d+/, '\\d{3}')).exec(row) ?? []);

/** The page, and all that its links of this kind lead to. */
async function follow(page, rel) {
  const pages = [page];
  for (let next; (next = link(pages.at(-1), rel));) pages.push(await moderator.get(next));
  return pages;
}

test.each([
  ['/site/all-articles?', MEMBERS],
  ['/site/all-articles?from=mem', MEMBERS],
  ['/site/all-topics?', MEMBERS],
  ['/site/wanted?', MEMBERS],
  ['/site/orphans?', MEMBERS],
  ['/site/deleted-articles?', numbered('Gone', 102)],
  ['/site/backlinks?article=Hub', MEMBERS],
  ['/site/backlinks?article=Hub', WISHES],
  ['/site/clhs/vector-pop?', MEMBERS],
  ['/site/outside-links?host=example.org', MEMBERS],
  ['/site/files?show=missing', MEMBERS],
  ['/site/history?article=Hub', STEPS.toReversed()],
  ['/site/account?name=Ada', STEPS.toReversed()],
  ['/site/recent-changes?', STEPS.toReversed()],
  ['/Set?', MEMBERS],
  ['/site/files?', NAMES],
  ['/site/users?', NAMES],
  ['/site/blacklist?', NAMES],
  ['/site/outside-links?', NAMES],
  ['/site/moderation-log?', NAMES.toReversed()],
])('%s has each item once, and the same pages onward, backward and by `start`', async (path, expected) => {
  const pages = await follow(await moderator.get(path), 'next');
  const contents = pages.map(rows);
  expect(pages.flatMap((page) => named(page, expected[0]))).toEqual(expected);
  if (!path.includes('backlinks'))
    for (const content of contents.slice(0, -1)) expect(content).toHaveLength(100);

  const back = await follow(pages.at(-1), 'prev');
  expect(back.slice(1).toReversed().map(rows)).toEqual(contents.slice(0, -1));
  expect(back.at(-1).url).not.toMatch(/start=|before=/);
  expect(rows(await moderator.get(link(back[1], 'next')))).toEqual(contents.at(-1));
  expect(rows(await moderator.get(`${path}&start=100`))).toEqual(contents[1]);
});

test('the links keep the base path', async () => {
  const below = await wiki.serve({ CLIKI_BASE_URL: 'http://wiki.test/w' });
  for (const path of ['/w/Set', '/w/site/orphans']) {
    const page = await below.get(link(await below.get(path), 'next'));
    expect([listed(page), link(page, 'prev')]).toEqual([expect.arrayContaining([MEMBERS[150]]), path]);
  }
});

test('a list is empty past its end', async () => {
  for (const query of ['start=999999999999999', `start=100&after=${token(['zzz'])}`]) {
    const page = await visitor.get(`/site/all-articles?${query}`);
    expect([page.status, rows(page), link(page, 'next')]).toEqual([200, [], undefined]);
    expect(link(page, 'prev')).toBeDefined();
  }
});

test('the last revision of one page can be compared with the first of the next', async () => {
  const page = await visitor.history('Hub');
  expect(targets(page)).toContain('/site/compare-revisions?article=Hub&old=3800000104&diff=3800000105');
});

test.each([
  ['all-articles?after=!', '"after" is no position'],
  [`all-articles?before=${token(['mémber']).slice(0, -3)}`, '"before" is no position'],
  [`all-articles?after=${token({})}`, '"after" is no position'],
  [`recent-changes?after=${token([1e30, 0.5])}`, '"after" is no position'],
  [`all-articles?after=${token([7])}`, '"after" belongs to another list'],
  [`recent-changes?before=${token(['hub'])}`, '"before" belongs to another list'],
  [`wanted?after=${token([])}`, '"after" belongs to another list'],
  [`wanted?after=${token([1, 'a'])}&before=${token([1, 'a'])}`, 'not both'],
])('/site/%s is refused', async (path, cause) => {
  const page = await visitor.get(`/site/${path}`);
  expect([page.status, page.text('main')]).toEqual([400, expect.stringContaining(cause)]);
});

test.each([
  `/site/wanted?after=${token([Number.MAX_SAFE_INTEGER, "\0'\ud800"])}`,
  `/site/history?article=Hub&start=100&before=${token([-1])}`,
  `/site/files?start=100&before=${token(['site/file/name-101.txt'])}`,
  '/Set?after=yesterday',
])('%s gives a full page', async (path) => {
  expect(rows(await visitor.get(path))).toHaveLength(100);
});

test('a position holds no withheld title, and tells nothing of one', async () => {
  const [first] = (await visitor.revisions('Gone 099')).toReversed();
  await moderator.post('/site/hide-revision', { article: 'Gone 099', date: first });
  expect(listed(await moderator.get('/site/deleted-articles')).at(-1)).toBe('Gone 099');

  const next = link(await visitor.get('/site/deleted-articles'), 'next');
  expect(next).toBe(`/site/deleted-articles?start=100&after=${token(['gone 100'])}`);
  for (const key of ['gone 098', 'gone 099'])
    expect(listed(await visitor.get(`/site/deleted-articles?after=${token([key])}`))).toEqual([
      'Gone 100',
      'Gone 101',
    ]);
});

test('the links of a page outlast the deletion and renaming of rows, and the count follows', async () => {
  const path = '/site/all-articles?from=mem';
  const count = async () => parseInt((await visitor.get(path)).text('main .ui-quiet'));
  const [before, pages] = [await count(), await follow(await visitor.get(path), 'next')];
  await moderator.save(MEMBERS[99], '');
  await moderator.save(MEMBERS[5], '');
  await rename(moderator, MEMBERS[6], 'Aardvark');
  await moderator.save(MEMBERS[7], 'Changed.');
  await moderator.save('Zebra', 'New.');

  expect(await count()).toBe(before - 1);
  expect(listed(await visitor.get(link(pages[0], 'next')))).toEqual(MEMBERS.slice(100, 200));
  expect(listed(await visitor.get(link(pages[2], 'prev')))).toEqual(MEMBERS.slice(100, 200));

  const shortened = await visitor.get(link(pages[1], 'prev'));
  const stale = await visitor.get(`${path}&start=500&before=${token(['member 050'])}`);
  expect([listed(stale), link(stale, 'prev')]).toEqual([listed(shortened), undefined]);
});

test('an import is one row of the recent changes, on either side of a position', async () => {
  await wiki.run(['import', '-'], { input: JSON.stringify({ title: 'Late', content: 'Imported.' }) });
  await moderator.save('Later', 'Saved.');
  const [saved, folded, next] = rows(await visitor.get('/site/recent-changes'));
  const time = Number(/import=(\d+)/.exec(targets(await visitor.get('/site/recent-changes')).join())[1]);
  const after = async (...position) =>
    rows(await visitor.get(`/site/recent-changes?after=${token(position)}`))[0];
  expect(saved).toContain('Later');
  expect([await after(time, 1), await after(time, 0)]).toEqual([folded, next]);
});

test('a later page of members follows its renamed topic', async () => {
  const next = link(await visitor.read('Set'), 'next');
  await rename(moderator, 'Set', 'Group');
  expect((await visitor.get(next)).headers.location).toBe(next.replace('/Set', '/Group'));
});
