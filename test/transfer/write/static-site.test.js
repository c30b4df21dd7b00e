import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { normalizeTitle, titleFault, titleKey } from '../../../src/markup/title.js';
import { fileNameOf } from '../../../src/transfer/write/file-names.js';
import { failureOf, query, scratchWiki } from '../../support/operator.js';
import { Page } from '../../support/visitor.js';
import { TestWiki } from '../../support/wiki.js';

const EXPORT = ['export', 'site', '--format', 'html'];
const TITLES = [
  ...['C', 'C++', 'C#', 'TCP/IP', '100% Lisp', 'Q&A', '.NET', 'What?', 'crane.lisp', 'Лисп', '__proto__'],
  ...['../up', 'a\\b', 'CON', 'a b', 'a-b', 'index.html', 'all_articles', 'style.css', '括'.repeat(200)],
];
const HUB = `${TITLES.map((title) => `_(${title})`).join(' ')} _(Former) _(Missing) _(Gone) /(odd)
  <a href="/C%2B%2B#top">a</a> <a href="/a+b">b</a> <a href="/site/history?article=C">c</a> <a href="/">d</a>
  <img src="/static/img/a%20b.png"> <img src="/static/none.png"> <a href="/static/.private">e</a>`;

const pageOf = (wiki, name) => new Page(name, {}, readFileSync(join(wiki.folder, 'site', name)));
const filesOf = (wiki) => readdirSync(join(wiki.folder, 'site'), { recursive: true });

function addFile(wiki, name) {
  mkdirSync(join(wiki.data, 'static/img'), { recursive: true });
  writeFileSync(join(wiki.data, 'static', name), 'bytes');
}

describe('a static site', () => {
  let wiki;
  beforeAll(async () => {
    wiki = await TestWiki.create();
    await wiki.load([
      ...TITLES.map((title) => ({ title, content: 'In _(Renamed). *(odd)' })),
      { title: 'index', content: HUB },
      { title: 'Renamed', content: 'libellous', hidden: true },
      { title: 'Renamed', content: 'Moved.', aliases: ['Former'], author: 'Ada', address: '198.51.100.7' },
      { title: 'Gone', content: 'libellous' },
      { title: 'Gone', content: '' },
    ]);
    for (const name of ['img/a b.png', 'custom.css', '.private']) addFile(wiki, name);
    symlinkSync('nowhere', join(wiki.data, 'static/dangling'));
    await wiki.run(EXPORT);
  });
  afterAll(() => wiki.destroy());

  test('lists every live article, each in a file of its own', () => {
    const listed = pageOf(wiki, 'all_articles.html').all('main a');
    const titles = listed.map(({ attribs }) => pageOf(wiki, attribs.href).text('#article-title'));
    // The front page has the wiki's name.
    expect(titles.sort()).toEqual([...TITLES, 'CLiki', 'Renamed'].sort());
  });

  test('has no broken link, from disk', () => {
    const addresses = filesOf(wiki)
      .filter((name) => name.endsWith('.html'))
      .flatMap((name) => pageOf(wiki, name).all('[href], [src]'))
      .map(({ attribs }) => new URL(attribs.href ?? attribs.src, pathToFileURL(join(wiki.folder, 'site/'))));
    expect(addresses.length).toBeGreaterThan(100);
    expect(addresses.map((url) => fileURLToPath(url)).filter((file) => !existsSync(file))).toEqual([]);
  });

  test('keeps the links that lead somewhere: by alias, by address and to pictures', () => {
    const front = pageOf(wiki, 'index.html');
    const links = front
      .all('#article [href], #article [src]')
      .map(({ attribs }) => attribs.href ?? attribs.src);
    expect(links).toContain('renamed.html');
    expect(links.slice(-4)).toEqual([
      `${fileNameOf('c++')}#top`,
      'a-b.html',
      'index.html',
      'static/img/a%20b.png',
    ]);
    expect(front.all('#article li')).toHaveLength(TITLES.length);
  });

  test('holds nothing that the wiki does not show', () => {
    expect(filesOf(wiki).filter((name) => /(^|\/)[._]|dangling/.test(name))).toEqual([]);
    for (const name of filesOf(wiki).filter((file) => file.endsWith('.html')))
      expect(pageOf(wiki, name).body).not.toMatch(/libellous|198\.51/);
  });

  test('goes in no folder that holds other files or the wiki itself', async () => {
    mkdirSync(join(wiki.folder, 'mine'));
    wiki.file('mine/style.css', 'mine');
    for (const [folder, cause] of [
      ['mine', 'holds other files'],
      ['data/static/mirror', 'overlaps the data folder'],
      ['data', 'overlaps the data folder'],
      ['mine/style.css', 'Cannot write mine/style.css'],
    ])
      expect(await failureOf(wiki, ['export', folder, '--format', 'html'])).toContain(cause);
  });
});

test('a second export drops what was deleted, and a failed one leaves the pages', async () => {
  const wiki = await scratchWiki();
  await wiki.load(['Kept', 'Spam'].map((title) => ({ title, content: 'Text.' })));
  addFile(wiki, 'img/spam.png');
  await wiki.run(EXPORT);
  await wiki.load([{ title: 'Spam', content: '' }]);
  rmSync(join(wiki.data, 'static'), { recursive: true });
  await wiki.run(EXPORT);
  expect(filesOf(wiki).sort()).toEqual(['all_articles.html', 'index.html', 'kept.html', 'style.css']);

  await query(wiki, 'alter table documents rename to lost');
  await failureOf(wiki, EXPORT);
  expect(pageOf(wiki, 'kept.html').text('#article')).toBe('Text.');
});

test('any two titles get different file names, safe on every system', () => {
  const text = fc.oneof(
    fc.string({ unit: 'grapheme', size: 'medium' }),
    fc.string({ unit: fc.constantFrom(...'aAé -_./'), maxLength: 4 }),
  );
  const key = text
    .map(normalizeTitle)
    .filter((title) => !titleFault(title))
    .map(titleKey);
  fc.assert(
    fc.property(fc.uniqueArray(key, { minLength: 20 }), (keys) => {
      const names = keys.map(fileNameOf);
      for (const name of names) expect(name).toMatch(/^[a-z0-9][a-z0-9_-]{0,80}\.html$/);
      expect(new Set(names).size).toBe(keys.length);
    }),
    { seed: 1 },
  );
  expect(fileNameOf('con')).not.toBe('con.html');
});
