import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CHUNK_LENGTH } from '../../src/web/http/response.js';
import { serveInProcess } from '../support/in-process.js';
import { png } from '../support/files.js';
import { openSocket } from '../support/operator.js';
import {
  comparisonPath,
  feedPath,
  RECENT_FEED,
  rename,
  revisionPath,
  signedInAs,
  undoLatest,
} from '../support/pages.js';
import { account, signIn, withSite } from '../support/site.js';

const TITLES = ['Ant', 'Bee', 'Cat', 'Dog'];
const [FIRST, SECOND] = [3_800_000_000, 3_800_000_001];
const dump = [
  ...[account('Mod', 'administrator'), account('Bob')],
  { title: 'Ant', content: '_(Bee) *(Cat)', number: FIRST },
  { title: 'Ant', content: '/(Cat) _(Dog)', number: SECOND },
  { title: 'Hub', content: '_(Bee#Part) _(Cat#Part) _(Dog) /(Bee) /(Dog) <img src="site/file/p.png">' },
];
let visitor, wiki, moderator, member;
const settings = { CLIKI_BASE_URL: 'http://wiki.test/', CLIKI_HYPERSPEC_URL: 'http://clhs.test/' };
withSite({ dump, settings }, async (...started) => {
  [visitor, wiki] = started;
  [moderator, member] = await Promise.all([signIn(visitor, 'Mod'), signIn(visitor, 'Bob')]);
});

const at = (server, { cookies }) => Object.assign(server.another(), { cookies });

const PATHS = [
  ...TITLES.flatMap((title) => [
    `/${title}`,
    `/site/history?article=${title}`,
    `/site/backlinks?article=${title}`,
  ]),
  ...[
    'recent-changes',
    'all-articles',
    'all-topics',
    'wanted',
    'orphans',
    'uncategorized',
    'deleted-articles',
  ]
    .concat('blacklist', 'moderation-log', 'clhs/car')
    .map((page) => `/site/${page}`),
  ...[
    '/Ant?source',
    '/Hub',
    '/site/file/p.png',
    '/site/help',
    '/site/files',
    '/sitemap.xml',
    RECENT_FEED,
    feedPath('Ant'),
    revisionPath('Ant', SECOND),
    comparisonPath('Ant', FIRST, SECOND),
  ],
];

const title = fc.constantFrom(...TITLES, 'ANT');
const form = fc.tuple(fc.constantFrom('_', '*', '/'), title).map(([sign, name]) => `${sign}(${name})`);
const text = fc
  .array(fc.oneof(form, form, fc.constantFrom('_H(car)', 'Words.', '<h2>Part</h2>', '_(Bee#Part)')), {
    minLength: 1,
    maxLength: 4,
  })
  .map((parts) => parts.join(' '));
const post = (page, fields) => (editor) => editor.post(`/site/${page}`, fields);
const onRevision = (page, article, place) => async (editor) =>
  editor.post(`/site/${page}`, { article, date: (await editor.revisions(article)).at(place) });
const asBob = (act) => (editor) => act(at(editor, member));
/** Makes the change by a command, which answers as a form would. */
const byCommand = (run) => () => run().then(() => ({ status: 303 }));

const change = fc.oneof(
  fc.tuple(title, text).map(([name, content]) => post('edit-article', { title: name, content, save: '' })),
  fc
    .tuple(title, text)
    .map(([name, content]) => post('edit-article', { title: name, content, base: 0, save: '' })),
  title.map((name) => post('edit-article', { title: name, content: '', save: '' })),
  fc.tuple(title, title).map(
    ([from, to]) =>
      (editor) =>
        rename(editor, from, to),
  ),
  title.map((name) => (editor) => undoLatest(editor, name)),
  fc
    .tuple(fc.constantFrom('hide-revision', 'show-revision', 'restore'), title, fc.constantFrom(0, -1))
    .map((chosen) => onRevision(...chosen)),
  fc
    .tuple(fc.constantFrom('ban', 'unban', 'protect', 'unprotect'), title)
    .map(([page, article]) => post(page, { article, name: 'Bob' })),
  fc
    .tuple(title, text)
    .map(([name, content]) => asBob(post('edit-article', { title: name, content, save: '' }))),
  fc.tuple(title, text).map(([name, content]) => byCommand(() => wiki.load([{ title: name, content }]))),
  fc.oneof(
    title.map((alias) => post('remove-alias', { alias })),
    fc.constant(post('revert-author', { name: 'Bob' })),
    fc.constantFrom('member', 'moderator').map((role) => post('set-role', { name: 'Bob', role })),
    fc.oneof(form, fc.constant('')).map((navigation) => post('settings', { navigation })),
  ),
  fc.oneof(
    fc
      .integer({ min: 1, max: 9 })
      .map((width) => async (editor) => editor.upload('p.png', await png(width, 1), { replace: 't' })),
    fc.constantFrom('delete-file', 'purge-file').map((page) => post(page, { name: 'p.png' })),
  ),
);

test('after any change, on either of two servers, every page is the one that would be made afresh', async () => {
  const other = await wiki.serve();
  const pagesAt = (server, reader) =>
    Promise.all(
      PATHS.map(async (path) => {
        const { status, headers, body } = await at(server, reader).get(path);
        return { path, status, location: headers.location, body };
      }),
    );

  let made = 0;
  for (const [i, act] of fc
    .sample(change, { seed: 1956, numRuns: Number(process.env.CACHE_CHANGES ?? 70) })
    .entries()) {
    const reader = [visitor, visitor, member, moderator][Math.floor(i / 12) % 4];
    const [writing, reading] = i % 3 === 0 ? [visitor, other] : [other, visitor];
    if ((await act(at(writing, moderator))).status !== 303) continue;
    made++;
    const kept = [await pagesAt(reading, reader), await pagesAt(writing, reader)];
    const newServer = await serveInProcess(wiki);
    const afresh = await pagesAt(newServer, reader).finally(newServer.close);
    for (const pages of kept) expect(pages, `after change ${i}`).toEqual(afresh);
  }
  expect(made).toBeGreaterThan(20);
  expect(await wiki.attempt(['check'])).toMatchObject({ status: 0 });
});

test('what a command changes shows in the very next request', async () => {
  await visitor.save('Waiting', '_(Imported) /(Imports)');
  await wiki.load([{ title: 'Imported', content: 'New. *(Imports)' }]);
  expect((await visitor.read('Waiting')).texts('#article a.internal')).toEqual(['Imported', 'Imported']);

  expect((await moderator.get('/site/blacklist')).all('main form')).not.toEqual([]);
  await wiki.run(['user', 'role', 'Mod', 'member']);
  expect((await moderator.get('/site/blacklist')).all('main form')).toEqual([]);
});

test('while readers keep the cache busy, every save shows in the request after it', async () => {
  let saving = true;
  const readers = [1, 2, 3].map(async () => {
    while (saving) await visitor.read('Busy');
  });
  try {
    for (let i = 0; i < 20; i++)
      expect((await visitor.save('Busy', `Text ${i}`)).text('#article')).toBe(`Text ${i}`);
  } finally {
    saving = false;
    await Promise.all(readers);
  }
});

test("nobody gets another visitor's page, even when all ask at once", async () => {
  await visitor.save('Sandbox', 'Changed.');
  const readers = [moderator, visitor, member, visitor, moderator];
  for (const path of [
    '/Sandbox',
    '/Nothing',
    '/site/recent-changes',
    '/site/history?article=Sandbox',
    '/site/tools',
  ]) {
    const pages = await Promise.all(readers.map((reader) => reader.get(path)));
    expect(pages.map(signedInAs)).toEqual(['Mod', undefined, 'Bob', undefined, 'Mod']);
    expect(pages[0].headers['cache-control']).toContain('private');
    expect(
      signedInAs(await visitor.get(path, { 'if-none-match': pages[0].headers.etag ?? '' })),
    ).toBeUndefined();
  }
  expect((await visitor.read('Sandbox')).headers.vary).toContain('cookie');
});

test.each(['/Sandbox', '/site/recent-changes', '/site/tools'])(
  'the first to ask for %s leaves nothing on it for the next',
  async (path) => {
    await visitor.save('Sandbox', path);
    await visitor.get(`${path}?query=planted&next=/planted&message=planted`, {
      referer: 'http://wiki.test/planted',
    });
    expect((await visitor.get(path)).body).not.toContain('planted');
  },
);

test('a page of several million characters comes whole, from the cache too', async () => {
  await visitor.save('Vast', '😀&'.repeat(100_000) + '_H(*)'.repeat(25_000));
  const [made, kept] = [await visitor.read('Vast'), await visitor.read('Vast')];
  expect(made.body.length).toBeGreaterThan(CHUNK_LENGTH);
  expect(made.text('#article') === '😀&'.repeat(100_000) + '*'.repeat(25_000)).toBe(true);
  expect(kept.bytes.equals(made.bytes)).toBe(true);
});

test('visitors who ask at once for a missing article each see it in their own spelling', async () => {
  const spellings = ['unwritten', 'Unwritten', 'UNWRITTEN', 'unWritten'];
  const requests = spellings.map((title, i) => {
    const last = i === spellings.length - 1 ? 'connection: close\r\n' : '';
    return `GET /${title} HTTP/1.1\r\nhost: wiki.test\r\n${last}\r\n`;
  });
  const socket = await openSocket(visitor);
  socket.write(requests.join(''));
  const headings = (await socket.ended).matchAll(/<h1 id="article-title">(.*?)</g);
  expect([...headings].map(([, heading]) => heading)).toEqual(spellings);
});
