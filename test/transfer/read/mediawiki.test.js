import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readItems } from '../../../src/transfer/read/read.js';
import { png } from '../../support/files.js';
import { exported, failureOf, scratchWiki } from '../../support/operator.js';
import { fileOf, folderOf, read } from './reading.js';

const GERMAN = { 1: 'Diskussion', 2: 'Benutzer', 6: 'Datei', 10: 'Vorlage', 14: 'Kategorie', 828: 'Modul' };
const DELETED = null;

const element = (name, text) =>
  text === undefined
    ? ''
    : text === DELETED
      ? `<${name} deleted="deleted" />`
      : `<${name}>${String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</${name}>`;

/** A revision is its text, or an object. Unless it names a `day`, it is of the day of its place. */
function page(title, ...revisions) {
  const written = revisions.map((given, i) => {
    const {
      text,
      day = i + 1,
      id,
      user = 'Ann',
      comment,
      model,
    } = given?.text === undefined ? { text: given } : given;
    const who = /^\d/.test(user) ? element('ip', user) : element('username', user);
    return [
      '<revision>',
      element('id', id),
      element('timestamp', new Date(Date.UTC(2020, 0, day)).toISOString().replace('.000', '')),
      user === DELETED ? element('contributor', user) : `<contributor>${who}<id>7</id></contributor>`,
      element('comment', comment) + element('model', model) + element('text', text),
      '</revision>\n',
    ].join('');
  });
  return `<page>${element('title', title)}\n${written.join('')}</page>\n`;
}

function xmlOf(pages, { base = 'https://example.org/wiki/Nothing', names = {} } = {}) {
  const namespaces = Object.entries(names).map(
    ([key, name]) => `<namespace key="${key}">${name}</namespace>`,
  );
  const site = `<siteinfo>${element('base', base)}<namespaces>${namespaces.join('')}</namespaces></siteinfo>`;
  return `<mediawiki version="0.11">\n${site}\n${pages.join('')}</mediawiki>\n`;
}

const readBytes = (bytes) => read(fileOf('export', bytes));
const readPages = (pages, site) => readBytes(xmlOf(pages, site));
const aliasesOf = ({ revisions }) =>
  Object.fromEntries(revisions.flatMap(({ title, aliases = [] }) => aliases.map((alias) => [alias, title])));
const contents = ({ revisions }, title) =>
  revisions.filter((each) => each.title === title).map((each) => each.content);

describe('history', () => {
  test('each revision comes once and in order, and what was deleted stays out', async () => {
    const third = { text: 'three', day: 2, id: 10, user: '192.0.2.1', comment: 'a\nb' };
    const { revisions } = await readPages([
      page('A', third, { text: 'secret', day: 1, id: 2, user: 'Mallory', comment: 'secret' }),
      page('B', 'b'),
      page(
        'A',
        { text: 'two', day: 2, id: 9 },
        { text: DELETED, day: 1, id: 2, user: DELETED, comment: DELETED },
        third,
      ),
    ]);
    const day = (number) => Date.UTC(2020, 0, number);
    expect(revisions).toMatchObject([
      { content: '', hidden: true, time: day(1), author: '(name hidden)', summary: '' },
      { content: 'two', time: day(2), author: 'Ann' },
      { content: 'three', time: day(2), author: '192.0.2.1', summary: 'a b' },
      { title: 'B' },
    ]);
  });

  test('a blanked page is not deleted, and a text that is too long is left out', async () => {
    const long = (mib) => `<pre>${'word\n'.repeat(mib * 220_000)}</pre>`;
    const result = await readPages([page('A', 'a', '', 'b', long(1), long(4))]);
    expect(contents(result, 'A')).toEqual(['a', '<!-- This page was blank. -->', 'b']);
    expect(result.skips).toEqual([
      'A: 2 revisions, from that of 2020-01-04T00:00:00Z on: the text is too long, and an article holds at most 1 MiB.',
    ]);
    expect(result.notes).toEqual(['A: The article has an earlier text than the page had.']);
  });

  test('only the latest text adds to the report', async () => {
    const { items } = await readPages([page('A', '{{Old}}', '{{Gone}} {{Gone}}')]);
    const kinds = items.filter(({ type }) => type === 'unconverted').map(({ kind }) => kind);
    expect(kinds).toEqual([expect.stringContaining('Gone'), expect.stringContaining('Gone')]);
  });
});

describe('pages', () => {
  test('talk and user pages come in, and templates, messages, modules and scripts do not', async () => {
    const { sources, notes } = await readPages(
      [
        page('A', '{{Gruß|Welt}} {{:B}} {{Benutzer:Ann}} [[talk:a|mehr]] [[Special:Log|Logbuch]]'),
        page('B', 'alt', 'neu'),
        page('Diskussion:A', 'd'),
        page('Benutzer:Ann', 'ich'),
        page('Benutzer:Ann/common.js', 'alert(1)'),
        page('Daten', { text: '{}', model: 'json' }),
        page('Roh', { text: "''x''", model: 'text' }),
        page('Modul:M', 'return {}'),
        page('MediaWiki:Sidebar', '* x'),
        page('Vorlage:Gruß', 'Hallo {{{1}}}'),
      ],
      { names: GERMAN },
    );
    expect(sources).toEqual({
      A: 'Hallo Welt neu ich _(Diskussion:A|mehr) Logbuch',
      B: 'neu',
      'Benutzer:Ann': 'ich',
      'Diskussion:A': 'd',
      Roh: "<pre>''x''</pre>",
    });
    expect(notes).toHaveLength(5);
  });

  test('titles that this wiki refuses or cannot tell apart get near ones, which links follow', async () => {
    const { sources } = await readPages([
      page('Red', '[[RED|x]] [[site/map|y]] [[red]]'),
      page('RED', 'b'),
      page('Site/map', 'c'),
    ]);
    expect(sources).toEqual({
      Red: '_(RED (2\\)|x) _(Site: map|y) _(red)',
      'RED (2)': 'b',
      'Site: map': 'c',
    });
  });

  test('links keep their sections, also the second of one name', async () => {
    const { sources } = await readPages([
      page('A', '[[B#Two_words|x]] [[B#Notes 2|y]] [[#Own|z]] [[B#A spot|w]]\n== Own =='),
      page('B', '== Two words ==\n== Notes ==\n== Notes ==\n<span id="A_spot"></span>'),
    ]);
    expect(sources.A).toContain('_(B#two-words|x) _(B#notes-2|y) <a href="#own">z</a> _(B#a-spot|w)');
    expect(sources.B).toContain('<a name="a-spot">');
  });

  test.each([
    ['https://example.org/wiki/Start/%C3%9Cber_uns', 'Start/Über uns'],
    ['https://example.org/w/index.php?title=Start/%C3%9Cber_uns', 'Start/Über uns'],
    ['https://example.org/index.php/Old', 'Über uns'],
    ['https://example.org/', 'Main Page'],
  ])('the main page of %s is %s', async (base, title) => {
    const pages = ['Index', 'Über uns', 'Start/Über uns', 'Main Page'].map((each) => page(each, 'x'));
    const result = await readPages([...pages, page('Old', '#REDIRECT [[Über uns]]')], { base });
    expect(aliasesOf(result).index).toBe(title);
    expect(result.sources).toHaveProperty(['Index (2)']);
  });
});

describe('redirects', () => {
  const to = (title) => `#REDIRECT [[${title}]]`;

  test('they become aliases, through chains, unless they differ only by case or run in a circle', async () => {
    const result = await readPages([
      page('First', to('Second')),
      page('Second', to('the_end#Part')),
      page('The End', to('The end')),
      page('The end', '== Part =='),
      page('Loop', to('Pool')),
      page('Pool', to('Loop')),
      page('Lost', to('Nowhere')),
      page('USER', to('The end')),
      page('User', '[[First]] [[The End]] [[USER]]'),
    ]);
    expect(aliasesOf(result)).toEqual({ First: 'The end', Second: 'The end' });
    expect(result.sources).toEqual({
      Lost: 'Redirects to _(Nowhere).',
      'The end': '<h2>Part</h2>',
      User: '_(First#part|First) _(The End) _(The end|USER)',
    });
    expect(result.notes.map((line) => line.split(':')[0])).toEqual(['Loop', 'Pool', 'Lost', 'USER']);
  });

  test('a page that became one keeps its history, as does one that stopped being one', async () => {
    const result = await readPages([page('Old', 'words', to('New')), page('New', to('Old'), 'merged')]);
    expect(contents(result, 'Old (before its redirect)')).toEqual(['words', '']);
    expect(contents(result, 'New')).toEqual(['Redirects to _(Old).', 'merged']);
    expect(aliasesOf(result)).toEqual({ Old: 'New' });
  });

  test("the export's own word counts where the text has an unknown one", async () => {
    const redirect = page('A', '#Ohjaa [[B]]').replace('</title>', '</title><redirect title="B" />');
    const result = await readPages([redirect, page('B', 'b')]);
    expect([result.sources, aliasesOf(result)]).toEqual([{ B: 'b' }, { A: 'B' }]);
  });
});

test("a category is a topic, and its page is the topic's article or the end of it", async () => {
  const result = await readPages(
    [
      page('Kategorie:Obst', { text: 'Liste [[Kategorie:Essen]]', day: 2 }),
      page('Kategorie:Essen', 'Alles'),
      page('Kategorie:Früchte', '#WEITERLEITUNG [[:Kategorie:Obst]]'),
      page('Apfel', '[[:Kategorie:Essen|mehr]] [[Category:Früchte]] [[Kategorie:rot|A]]'),
      page('Obst', 'Süß', { text: 'Sauer [[Kategorie:Obst]]', day: 3 }),
    ],
    { names: GERMAN },
  );
  expect(contents(result, 'Obst')).toEqual(['Süß', 'Süß\n\nListe\n\n*(Essen)', 'Sauer\n\nListe\n\n*(Essen)']);
  expect(result.sources).toMatchObject({ Apfel: '_(Essen|mehr)\n\n*(Obst) *(Rot)', Essen: 'Alles' });
  expect(aliasesOf(result)).toEqual({
    'Kategorie:Essen': 'Essen',
    'Kategorie:Obst': 'Obst',
    'Kategorie:Früchte': 'Obst',
    Früchte: 'Obst',
  });
});

describe('--files', () => {
  const PAGES = [
    page('A', '[[File:old name.png]] [[Bild:Wrong.jpg]] [[File:Gone.png]]'),
    page('File:Old name.png', '#REDIRECT [[File:A b.png]]'),
    page('File:Unused.png', ''),
  ];

  async function readWith(files, format = 'mediawiki') {
    const items = [];
    for await (const item of readItems(fileOf('export', xmlOf(PAGES)), format, { files })) items.push(item);
    return items;
  }

  test.each([
    ['hashed', 'a/a1/'],
    ['flat', ''],
  ])('a %s folder gives the current files that pages name', async (_, within) => {
    const [current, other] = [await png(3, 3), await png(9, 9)];
    const names = ['A_b.png', 'Wrong.jpg', 'unused.png', 'Stray.png'];
    const items = await readWith(
      folderOf({
        ...Object.fromEntries(names.map((name) => [within + name, current])),
        ...Object.fromEntries(
          ['thumb', 'archive', 'deleted'].map((name) => [`${name}/0/00/Gone.png`, other]),
        ),
      }),
    );
    const ofType = (type) => items.filter((item) => item.type === type);
    expect(ofType('file').map(({ name }) => name)).toEqual(['A_b.png', 'Wrong.png', 'Unused.png']);
    expect(ofType('revision')[0].content.match(/(?<=src="site\/file\/)[^"]+/g)).toEqual([
      'A_b.png',
      'Wrong.png',
      'Gone.png',
    ]);
    expect(ofType('note').map(({ subject }) => subject)).toEqual(['Wrong.jpg', 'A', 'Stray.png']);
  });

  test('the report asks for it, and it is refused where it cannot serve', async () => {
    expect((await readPages(PAGES)).notes).toEqual([expect.stringMatching(/^A b.png, .*--files/)]);
    const folder = folderOf({ 'LocalSettings.php': '<?php' });
    await expect(readWith(folder)).rejects.toThrow(/the folder "images"/);
    await expect(readWith(join(folder, 'LocalSettings.php'))).rejects.toThrow(/needs a folder/);
    await expect(readWith(join(folder, 'gone'))).rejects.toThrow(/--files, .*gone, cannot be read/);
    await expect(readWith(folder, 'markdown')).rejects.toThrow(/only for a MediaWiki export/);
  });
});

describe('the file', () => {
  const TEXT = `Größe ${'ü '.repeat(30_000)}`.trim();
  const XML = xmlOf([page('Café', TEXT)]);

  test.each([
    ['gzipped', gzipSync(XML)],
    ['UTF-16 with Windows line ends', iconv.encode(XML.replaceAll('\n', '\r\n'), 'utf-16')],
    [
      'in a declared charset',
      iconv.encode(`\n<?xml version="1.0" encoding="macintosh"?>${XML}`, 'macintosh'),
    ],
    ['Latin-1', Buffer.from(XML, 'latin1')],
    ['two exports end to end', `\uFEFF${XML}${XML}`],
  ])('may be %s', async (_, bytes) => {
    expect((await readBytes(bytes)).revisions).toMatchObject([{ title: 'Café', content: TEXT }]);
  });

  test.each([
    [XML.slice(0, 500), /line 4, in the page "Café": the export is cut short/],
    [gzipSync(XML).subarray(0, -9), /gzipped file is cut short/],
    [XML.replace('</text>', ''), /line 4, in the page "Café": the XML is damaged/],
    [XML.replace('Größe', '<b>x</b>'), /unescaped <b>/],
    [`<!DOCTYPE mediawiki [<!ENTITY a "b">]>${XML.replace('Größe', '&a;')}`, /undefined entity/],
    [XML.replace('2020-01-01', 'soon'), /line 4, .*the date "soon/],
    [XML.replace(/<text>.*<\/text>/, '<text bytes="9" id="1" />'), /nothing to import.*--stub/],
    [xmlOf([page('Template:A', 'a')]), /nothing to import.*no template/],
  ])('is refused with the place and the cause (%#)', async (bytes, message) => {
    await expect(readBytes(bytes)).rejects.toThrow(message);
  });

  test('another packing, another XML or an empty file is refused with the cause', async () => {
    await expect(read(fileOf('a.xml.bz2', 'BZh91AY'))).rejects.toThrow(/bzip2.*bzcat/);
    await expect(read(fileOf('a.xml', '<rss></rss>'))).rejects.toThrow(/no MediaWiki export/);
    await expect(read(fileOf('a.xml', ''))).rejects.toThrow(/a.xml is empty/);
  });
});

test("today's date is that of each revision", async () => {
  const result = await readPages([page('A', ...[2, 3].map((day) => ({ text: '{{CURRENTDAY}}', day })))]);
  expect(contents(result, 'A')).toEqual(['2', '3']);
});

test('a large export comes through standard input and threads, once', async () => {
  const history = Array.from({ length: 700 }, (_, i) => ({ text: `{{T|${i}}}`, day: 1, id: i + 1 }));
  const input = xmlOf([
    page('A', ...history),
    page('B', '#REDIRECT [[A]]'),
    page('Template:T', 'No. {{{1}}}'),
  ]);
  const wiki = await scratchWiki();
  expect(await failureOf(wiki, ['import', '-'], { input: input.slice(0, -20) })).toMatch(
    /Standard input, line \d+/,
  );
  await wiki.run(['import', '-'], { input });
  expect((await wiki.run(['import', '-'], { input })).stdout).toContain('revisions: 0 added, 700 unchanged');
  const lines = (await exported(wiki)).filter(({ title }) => title === 'A');
  expect(lines.map(({ content }) => content)).toEqual(history.map((_, i) => `No. ${i}`));
  expect(lines.at(-1).aliases).toEqual(['B']);
});

test('a German wiki has its own names for variables, switches and women', async () => {
  const text =
    "{{SEITENTITEL:''Haus''}}{{SEITENNAME}} [[Benutzerin:Ann|A]] [[Benutzerin Diskussion:Ann|D]]__VERSTECKTE_KATEGORIE__";
  const { sources } = await readPages([page('Haus', text)], {
    names: { ...GERMAN, 3: 'Benutzer Diskussion' },
  });
  expect(sources.Haus).toBe('Haus _(Benutzer:Ann|A) _(Benutzer Diskussion:Ann|D)');
});
