import { expect, test } from 'vitest';
import { png } from '../../support/files.js';
import { fileOf, folderOf, read } from './reading.js';

const link = (href, label) => `<a class="internal" href="${href}" >${label}</a>`;
const to = (title) => link(`${title.toLowerCase().replaceAll(' ', '_20')}.html`, title);
const generated = (label, ...titles) =>
  `<hr><p><b>${label}: </b> ${titles.map((title) => `${to(title)} &nbsp; `).join('')}`;
const members = (...titles) => generated('Pages in this topic', ...titles);
const search = (...entries) =>
  `<UL>${entries.map(([title, summary]) => `<LI>${to(title)} - ${summary}</LI\n>`).join('')}</UL\n>`;

/** A page of a static copy. */
const page = (title, body) => `<HTML><HEAD><TITLE>Site : ${title}</TITLE\n></HEAD\n><BODY><DIV ID="navbar">
<A CLASS="internal" HREF="index.html">Home</A\n></DIV\n><DIV ID="main"><H1>${title}</H1\n>${body}</DIV></BODY></HTML>`;

/** A page as a running site served it. */
const served = (
  title,
  body,
) => `<html><head><link rel="stylesheet" href="http://old.example/admin/cliki.css"></head>
<body><div id="banner">The wiki</div><h1>${title}</h1>${body}<div id="footer">
<a href="http://old.example/edit/${title}">Edit page</a> | <a href="${title}?source">View source</a></div>
<p><i>CLiki pages can be edited by anyone at any time. Beware.</i></body></html>`;

const sourceOf = async (body, write = page) => (await read(fileOf('a.html', write('A', body)))).sources.A;

test.each([
  [link('big_20idea.html', 'big idea'), '_(big idea)'],
  [link('c_2b_2b.html', 'C++') + link('tcp_2fip.html', 'the net'), '_(C++)_(tcp/ip|the net)'],
  [link('_.net_20vm.html', '.NET VM'), '_(.NET VM)'],
  [link('g_f6del.html', 'Gödel') + link('caf_c3_a9.html', 'coffee'), '_(Gödel)_(café|coffee)'],
  [`${to('x y')} ${link('x86_64.html', 'AMD')}`, '_(x y) _(x86 64|AMD)'],
  [link('foo_bar', 'it'), '_(foo bar|it)'],
  [link('Big%20Idea', 'it') + link('G%F6del', 'he'), '_(Big Idea|it)_(Gödel|he)'],
  [link('Big%2520Idea.html', 'big idea') + link('CP/M', 'CP/M'), '_(big idea)_(CP/M)'],
  [link('C#.html', 'C#') + link('C%23.html#Use', 'use'), '_(C#)_(C##Use|use)'],
  [`See the Big Idea${link('edit/Big%20Idea', '?')}s.`, 'See the _(Big Idea)s.'],
  [`See that${link('edit/Other?v=0', '?')}`, 'See _(Other|that)'],
  [`Why${link('help.html', '?')}`, 'Why_(help|?)'],
  [link('http://a.example/w/b%20c', 'B C') + link('http://a.example/w/b%20c', 'it'), '_(B C)_(B C|it)'],
  [link('http://other.example/x', 'y'), '<a class="internal" href="http://other.example/x">y</a>'],
  ['<a class="hyperspec" href="http://a.example/f_car_c.htm"><b>CAR</b></a>', '_H(CAR)'],
  [
    '<a class="download" href="http://a.example/b.tgz"><b>Download ASDF package from http://a.example/b.tgz</b></a>',
    '_P(http://a.example/b.tgz)',
  ],
  ['<PRE>(&lt; _(a) 1)</PRE>', '<pre>(< _(a) 1)</pre>'],
  ['one</div> two<div><div>three', 'one two<div><div>three</div></div>'],
  [`Text.${members('B')}${generated('Also linked from', 'C')}`, 'Text.'],
  [`Text.${generated('This page is linked from', 'C')}`, 'Text.'],
])('%s becomes %s', async (html, source) => {
  expect(await sourceOf(html)).toBe(source);
  expect(await sourceOf(html, served)).toBe(source);
});

test('a footer that is only a rule and links is left out', async () => {
  const html = `<h1>A</h1>${to('B')}<hr><a href="edit/A">Edit this page</a> | <a href="A?source">View source</a> Now`;
  expect((await read(fileOf('A', html))).sources).toEqual({ A: '_(B)' });
});

test("a topic's members get its marker, and a search for it becomes its list", async () => {
  const { sources, notes } = await read(
    folderOf({
      'tool.html': page('Tool', `Useful.${members('Axe', 'Big Saw')}`),
      'shed.html': page('Shed', `All: ${search(['Axe', 'A <ol><li><b>cut'], ['Big Saw', 'Long'])} End.`),
      'axe.html': page('Axe', `A ${to('tool')}, a sharp ${to('tool')}.`),
      'big_20saw.html': page('Big Saw', `Long, and no ${link('axe.html', 'hatchet')}.`),
    }),
  );
  expect(sources).toEqual({
    Tool: 'Useful.',
    Shed: 'All: /(Tool) End.',
    Axe: 'A *(tool), a sharp _(tool).',
    'Big Saw': 'Long, and no _(Axe|hatchet).\n\n*(Tool)',
  });
  expect(notes).toEqual([]);
});

test('a search for part of a name lists each topic that it found', async () => {
  const { sources } = await read(
    folderOf({
      'hand_20tool.html': page('Hand tool', `a${members('Axe')}`),
      'power_20tool.html': page('Power tool', `b${members('Drill')}`),
      'shed.html': page('Shed', search(['Axe', ''], ['Drill', ''])),
    }),
  );
  expect(sources.Shed).toBe('/(Hand tool)\n/(Power tool)');
});

test("an unnamed topic is what the members link to, else the page's own, and else the list stays", async () => {
  const lists = [search(['Axe', ''], ['Saw', '']), search(['Axe', '']), search(['Saw', `A ${to('Shed')}`])];
  const { sources, notes, items } = await read(
    folderOf({
      'shed.html': page('Shed', lists.join('\n')),
      'axe.html': page('Axe', `${to('tool')} ${to('thing')}`),
      'saw.html': page('Saw', `${to('thing')} ${to('tool')}`),
      'cup.html': page('Cup', to('thing')),
    }),
  );
  expect(sources).toEqual({
    Shed: '/(tool)\n/(Shed)\n<ul>\n<li>_(Saw) - A _(Shed)</li>\n</ul>',
    Axe: '*(tool) _(thing)\n\n*(Shed)',
    Saw: '_(thing) *(tool)',
    Cup: '_(thing)',
  });
  expect(notes).toHaveLength(2);
  expect(items.filter(({ type }) => type === 'unconverted')).toMatchObject([{ subject: 'Shed' }]);
});

test('a list that someone typed keeps its own words', async () => {
  const typed = `<ul><li>${to('Axe')} - my favourite</li></ul>`;
  const { sources } = await read(
    folderOf({ 'tool.html': page('Tool', typed + members('Axe')), 'axe.html': page('Axe', to('Tool')) }),
  );
  expect(sources.Tool).toBe('<ul>\n<li>_(Axe) - my favourite</li>\n</ul>');
});

test("links that authors wrote to the wiki's own pages keep their sections", async () => {
  const hrefs = [
    'http://old.example/Big%20Saw#the teeth',
    'big_20saw.html#care',
    'http://old.example/Big%20Saw',
    'http://other.example/Big%20Saw',
    '../papers/index.html',
  ];
  const { sources, items } = await read(
    folderOf({
      'a.html': page('A', hrefs.map((href) => `<A HREF="${href}">x</A\n>`).join('\n')),
      'big_20saw.html': page('Big Saw', '<a name="the teeth"></a>Sharp.<h2 id="care">Oil it</h2>'),
    }),
  );
  expect(sources.A.split('\n')).toEqual([
    '_(Big Saw#the-teeth|x)',
    '_(Big Saw#oil-it|x)',
    '_(Big Saw|x)',
    ...hrefs.slice(3).map((href) => `<a href="${href}">x</a>`),
  ]);
  expect(sources['Big Saw']).toContain('<a name="the-teeth">');
  expect(items.filter(({ type }) => type === 'unconverted')).toHaveLength(1);
});

test("a wget mirror brings its articles and pictures, and none of the site's other pages", async () => {
  const { sources, skips, files, revisions } = await read(
    folderOf({
      'old.example/index.html': served('Welcome', `${link('Caf%E9', 'it')} <img src="logo.png">`),
      'old.example/Caf%E9': Buffer.from(served('Café', 'Crème.'), 'latin1'),
      'old.example/Caf%E9?v=1': served('Café', 'Old.'),
      'old.example/Caf%E9@source.html': served('Café', 'Source.'),
      'old.example/Caf%E9.1': served('Café', 'Again.'),
      'old.example/Cut.html': served('Cut', 'some text').split(' text')[0],
      'old.example/edit/New.html': served('Edit New', '<textarea></textarea>'),
      'old.example/admin/search': served('Search', 'Nothing.'),
      'old.example/Recent Changes': served('Recent Changes', 'Today.'),
      'old.example/logo.png': await png(2, 2),
    }),
  );
  expect(sources).toEqual({
    Café: 'Crème.',
    Welcome: '_(Café|it) <img src="site/file/old.example/logo.png">',
  });
  expect(revisions.find(({ title }) => title === 'Welcome').aliases).toEqual(['index']);
  expect(files).toHaveLength(1);
  expect(skips).toHaveLength(7);
  expect(skips.join('\n')).toMatch(/Cut\.html: .*ends inside the article/);
});

test("another generator's pages are not taken for CLiki's", async () => {
  const html = '<div id="main"><nav><a class="reference internal" href="a.html">A</a></nav><h1>A</h1></div>';
  expect((await read(folderOf({ 'a.md': 'Text.', 'build/a.html': html }))).sources).toEqual({ a: 'Text.' });
});
