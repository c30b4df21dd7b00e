import { expect, test } from 'vitest';
import { png } from '../support/files.js';
import { account, articles, signIn, withSite } from '../support/site.js';

const dump = [
  account('Ada'),
  { title: 'Main Page', content: 'Welcome back.', aliases: ['index'] },
  { title: 'Fixity declaration', content: 'Infix.', aliases: ['Old name'] },
  ...articles({
    'wiki/Own_title': 'Mine.',
    'Own title': 'Other.',
    'ns:page': 'A page.',
    'ns:start': 'A start.',
    'Talk:A/b': 'Talk.',
  }),
];
let visitor, wiki;
withSite({ dump }, async (...started) => {
  [visitor, wiki] = started;
  await (await signIn(visitor, 'Ada')).upload('My logo.png', await png(2, 2));
});

test.each([
  ['/wiki/Fixity_declaration', '/Fixity%20declaration'],
  ['/wiki/Old_name', '/Fixity%20declaration'],
  ['/wiki/Talk:A/b', '/Talk%3AA/b'],
  ['/index.php?title=Fixity_declaration&action=view', '/Fixity%20declaration'],
  ['/w/index.php?title=fixity+declaration', '/Fixity%20declaration'],
  ['/index.php/Fixity_declaration', '/Fixity%20declaration'],
  ['/wiki/Category:Some_topic', '/Some%20topic'],
  ['/wiki/Ficheiro:My_logo.png', '/site/file-info?name=My%20logo.png'],
  ['/index.php', '/'],
  ['/wiki/', '/'],
  ['/doku.php?id=ns:page', '/ns%3Apage'],
  ['/doku.php?id=:NS/Page&do=show', '/ns%3Apage'],
  ['/doku.php/ns:page', '/ns%3Apage'],
  ['/doku.php?id=ns:', '/ns%3Astart'],
  ['/doku.php', '/'],
])('%s leads to %s', async (path, location) => {
  const { status, headers } = await visitor.get(path);
  expect([status, decodeURIComponent(headers.location).replace('+', ' ')]).toEqual([
    302,
    decodeURIComponent(location),
  ]);
});

test.each([
  '/wiki',
  '/wiki/Nothing',
  '/index.php?title=Nothing',
  '/index.php?title=a:%00',
  '/doku.php?id=nothing',
  '/Fixity_declaration',
])('%s is missing', async (path) => expect((await visitor.get(path)).status).toBe(404));

test('an article that has the title itself wins', async () => {
  expect((await visitor.get('/wiki/Own_title')).text('#article')).toBe('Mine.');
});

test('the front page shows the main page under its own title, and follows its changes', async () => {
  expect((await visitor.get('/')).texts('#article-title, #article')).toEqual(['Main Page', 'Welcome back.']);
  await visitor.save('Main Page', 'Changed.');
  expect((await visitor.get('/')).text('#article')).toBe('Changed.');
});

test('they work below a base path of /wiki', async () => {
  const below = await wiki.serve({ CLIKI_BASE_URL: 'http://wiki.test/wiki' });
  for (const path of ['/wiki/Fixity_declaration', '/wiki/index.php?title=Fixity_declaration'])
    expect((await below.get(path)).headers.location).toBe('/wiki/Fixity%20declaration');
});
