import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { png } from '../../support/files.js';
import { exported, scratchWiki } from '../../support/operator.js';
import { folderOf, read } from './reading.js';

const START = 1_500_000_000;
const change = (step, type, user = 'ada', summary = '', address = '192.0.2.1') =>
  `${[START + step, address, type, 'id', user, summary, ''].join('\t')}\n`;
const old = (path, step, text) => ({ [`attic/${path}.${START + step}.txt.gz`]: gzipSync(text) });
const historyOf = ({ revisions }, title) =>
  revisions
    .filter((each) => each.title === title)
    .map(({ content, time, author, address, summary }) =>
      [content, time && time / 1000 - START, author, address, summary].filter(
        (value) => value || value === 0,
      ),
    );

test('each change comes with its time, author, address and summary', async () => {
  const wiki = await read(
    folderOf({
      'pages/ns/a.b.txt': 'five\n',
      'meta/_dokuwiki.changes': change(1, 'C'),
      'meta/ns/a.b.meta': 'a:0:{}',
      'meta/ns/a.b.changes':
        change(1, 'C', 'ada', 'created') +
        change(2, 'e', '', 'typo', '2001:db8::1') +
        change(3, 'E', '', 'external edit', '127.0.0.1') +
        change(5, 'E'),
      ...old('ns/a.b', 1, '**one** <poll>a</poll> {{gone.png}}'),
      ...old('ns/a.b', 2, 'two'),
      [`attic/ns/a.b.${START + 3}.txt`]: 'three',
      ...old('ns/a.b', 4, 'four'),
    }),
  );
  expect(historyOf(wiki, 'ns:a.b')).toEqual([
    [expect.stringMatching(/^<strong>one/), 1, 'ada', '192.0.2.1', 'created'],
    ['two', 2, '2001:db8::1', 'typo'],
    ['three', 3, 'external edit'],
    ['four', 4],
    ['five', 5, 'ada', '192.0.2.1'],
  ]);
  expect(wiki.items.filter(({ type }) => type !== 'revision')).toEqual([]);
});

test('deletions come too, and a change that the log lacks comes last and undated', async () => {
  const wiki = await read(
    folderOf({
      'pages/newer.txt': 'by hand',
      'meta/newer.changes': change(1, 'C'),
      ...old('newer', 1, 'logged'),
      'meta/deleted.changes': change(1, 'C') + change(2, 'D', 'bob', 'spam'),
      ...old('deleted', 2, '{{logo.png}}'),
      'media/logo.png': await png(2, 2),
      ...old('removed', 1, 'text'),
    }),
  );
  expect(historyOf(wiki, 'newer')).toEqual([
    ['logged', 1, 'ada', '192.0.2.1'],
    ['by hand', 'external edit'],
  ]);
  expect(wiki.revisions.filter(({ title }) => title === 'deleted')).toMatchObject([
    { content: '<img src="site/file/logo.png" alt="">', author: 'ada' },
    { content: '', author: 'bob', summary: 'spam' },
  ]);
  expect(wiki.files).toMatchObject([{ name: 'logo.png' }]);
  expect(historyOf(wiki, 'removed')).toEqual([['text', 1], ['external edit']]);
});

test('old revisions that cannot be read get one line for each cause', async () => {
  const wiki = await read(
    folderOf({
      'pages/a.txt': 'last',
      'meta/a.changes': [1, 2, 3, 4, 5].map((step) => change(step, 'E')).join('') + 'garbage\n',
      [`attic/a.${START + 3}.txt.bz2`]: 'BZh91AY',
      [`attic/a.${START + 4}.txt.gz`]: gzipSync('cut short').subarray(0, 14),
    }),
  );
  expect(historyOf(wiki, 'a')).toEqual([['last', 5, 'ada', '192.0.2.1']]);
  expect(wiki.skips).toEqual([
    expect.stringMatching(/^meta\/a\.changes: .*no time: 6/),
    expect.stringMatching(/^a: 2 old revisions\. .*no file in the attic/),
    expect.stringMatching(/^a: 1 old revision\. .*bunzip2/),
    expect.stringMatching(/^a: 1 old revision\. .*damaged/),
  ]);
});

test('start is the front page, and a redirect without a past is an alias', async () => {
  const { revisions } = await read(
    folderOf({
      'pages/start.txt': 'Welcome',
      'pages/home.txt': '~~REDIRECT>start~~\n',
      'pages/moved.txt': '#REDIRECT start',
      ...old('moved', 1, 'text'),
      ...old('moved', 2, '#REDIRECT start'),
    }),
  );
  expect(revisions).toMatchObject([
    { title: 'moved', content: 'text' },
    { title: 'moved', content: 'See _(start).' },
    { title: 'start', aliases: ['home', 'index'] },
  ]);
});

test('a picture that comes in under another name has that name in every revision', async () => {
  const { revisions } = await read(
    folderOf({ 'pages/a.txt': '{{b.jpg}}!', ...old('a', 1, '{{b.jpg}}'), 'media/b.jpg': await png(2, 2) }),
  );
  expect(revisions.map(({ content }) => /src="(.*?)"/.exec(content)[1])).toEqual([
    'site/file/b.png',
    'site/file/b.png',
  ]);
});

test('over an import without history, it renews the texts that nobody has edited, once', async () => {
  const wiki = await scratchWiki();
  const titles = ['edited', 'plain', 'renewed', 'unlogged'];
  await wiki.load([
    ...titles.map((title) => ({ title, content: title === 'plain' ? 'two' : 'as converted before' })),
    ...['edited', 'unlogged'].map((title) => ({ title, content: 'ours', author: 'Bob' })),
  ]);
  const files = titles.map((title) => ({
    [`pages/${title}.txt`]: title === 'unlogged' ? 'three' : 'two',
    [`meta/${title}.changes`]: change(1, 'C') + change(2, 'E'),
    ...old(title, 1, 'one'),
    ...old(title, 2, 'two'),
  }));
  const folder = folderOf(Object.assign({}, ...files));
  const { stdout } = await wiki.run(['import', folder]);
  expect(stdout).toContain('edited: it was changed here after an earlier import');
  expect(stdout).toContain('unlogged: it was changed here after an earlier import');
  expect(stdout).toContain('revisions: 1 added');
  expect((await wiki.run(['import', folder])).stdout).toContain('revisions: 0 added');
  const lines = (await exported(wiki)).filter(({ title }) => titles.includes(title));
  expect(Object.fromEntries(lines.map(({ title, content }) => [title, content]))).toEqual({
    edited: 'ours',
    plain: 'two',
    renewed: 'two',
    unlogged: 'ours',
  });
});
