import { expect, test } from 'vitest';
import { compile } from '../../../src/markup/compile.js';
import { png } from '../../support/files.js';
import { fileOf, folderOf, read, shownText } from './reading.js';

function page(title, content, number = 3686419793) {
  const edit = `https://wiki.example/site/edit-article?title=${encodeURIComponent(title)}&amp;from-revision=${number}`;
  return `<!DOCTYPE html><body><div id="content"><div id="content-area"><div id="article-title">${title}</div>
<div id="article">${content}</div></div>\n<div id="footer"><a href="${edit}">Edit</a></div></div>`;
}
const link = (kind, title) => `<a href="${title}.html" class="${kind}">${title}</a>`;
const list = (...items) =>
  `<ul>${items.map(([title, summary]) => `<li>\n${link('internal', title)} -\n ${summary} \n </li>`).join('')}</ul>`;
const sourceOf = async (content) => (await read(fileOf('A.html', page('A', content)))).sources.A;

test('a page has the number and the time of its revision', async () => {
  const { items } = await read(fileOf('a.HTM', page('a<b> & c', 'One.<p>Two.')));
  expect(items).toEqual([
    { type: 'revision', title: 'a<b> & c', content: 'One.\n\nTwo.', number: 3686419793, time: 1477430993000 },
  ]);
});

test.each([
  [link('category', 'web'), '*(web)'],
  ['<a href="TCP%252FIP.html" class="internal">the net</a>', '_(TCP/IP|the net)'],
  ['<a href="C#.html" class="internal">c#</a>', '_(c#)'],
  ['<a href="https://wiki.example/f%28x%29" class="new">f(x)</a>', '_(f(x\\))'],
  ['<a href="/" class="internal">home</a>', '_(index|home)'],
  [
    '<a href="https://other.example/x" class="internal">y</a>',
    '<a href="https://other.example/x" class="internal">y</a>',
  ],
  ['<a href="Guide.html#Use" class="internal">how</a>', '_(Guide#Use|how)'],
  ['<a href="https://wiki.example/C%23#Use" class="internal">how</a>', '_(C##Use|how)'],
  ['<a href="Some%20Page.html#on%20Linux">by hand</a>', '_(Some Page#on Linux|by hand)'],
  ['<a href="Some%20Page.html">by hand</a>', '<a href="/Some%20Page">by hand</a>'],
  ['<a href="/site/HyperSpec/Body/f_1pl_1_.htm" class="hyperspec">1+</a>', '_H(1+)'],
  [
    '<a href="http://a.example/b.tgz">ASDF-install package (obsolete) http://a.example/b.tgz</a>',
    '_P(http://a.example/b.tgz)',
  ],
  [
    '<div class="code"><span class="paren1">(<a href="x">&lt;</a> 1)</span></div>',
    '<code lang="lisp">(< 1)</code>',
  ],
  ['<div class="code">#include &lt;a.h&gt;</div>', '<code lang="c">#include <a.h></code>'],
  ['<pre>_(a) &amp;&amp; b</pre>', '<pre>_(a) && b</pre>'],
  ['<table><tr><td>a</table>', '<table><tr><td>a</td></tr></table>'],
])('%s becomes %s', async (html, source) => {
  expect(await sourceOf(html)).toBe(source);
});

test('a closing tag too many loses no text, and one too few takes in no footer', async () => {
  expect(shownText(await sourceOf('one</div> two'))).toBe('one two');
  expect(shownText(await sourceOf('<div><div>one'))).toBe('one');
});

test('a list becomes the topic that its members carry, and their links to it become markers', async () => {
  const missing = (title) => `<a href="https://wiki.example/${title}" class="new">${title}</a>`;
  const { sources } = await read(
    folderOf({
      'Hub.html': page('Hub', list(['A', 'First'], ['B', 'Second'])),
      'A.html': page('A', `First. ${missing('other')} ${missing('tool')}`),
      'B.html': page('B', `Second. ${missing('tool')}`),
      'C.html': page('C', missing('tool')),
    }),
  );
  expect(sources).toEqual({
    Hub: '/(tool)',
    A: 'First. _(other) *(tool)',
    B: 'Second. *(tool)',
    C: '_(tool)',
  });
});

test('members that were not saved stay below the topic list, without putting the page into their topics', async () => {
  const { sources, notes } = await read(
    fileOf('web.html', page('web', list(['A', `A ${link('category', 'web')} server`]))),
  );
  expect(sources.web).toBe('/(web)\n<ul>\n<li>_(A) - A _(web) server</li>\n</ul>');
  expect(compile(sources.web).topics).toEqual([]);
  expect(notes).toHaveLength(1);
});

test('a list that someone typed keeps its own words', async () => {
  const { sources } = await read(
    folderOf({
      'Hub.html': page('Hub', `<ul><li>${link('internal', 'A')} - my favourite</li></ul>`),
      'A.html': page('A', `First. ${link('category', 'Hub')}`),
    }),
  );
  expect(sources.Hub).toBe('<ul><li>_(A) - my favourite</li></ul>');
});

test('old revisions, older copies and other pages are skipped, each with its reason', async () => {
  const { sources, skips } = await read(
    folderOf({
      'host/SBCL.html': page('SBCL', 'older', 3600000000),
      'host/sbcl': page('SBCL', 'newer'),
      'host/site/view-revision?article=X&date=1.html': page('X', 'old'),
      'host/site/tools.html': '<h1>Tools</h1>',
      'host/Cut.html': page('Cut', 'some text').split(' text')[0],
    }),
  );
  expect(sources).toEqual({ SBCL: 'newer' });
  expect(skips.join('\n')).toMatch(
    /Cut\.html: .*ends inside.*\n.*SBCL\.html: .*another copy.*\n.*no article.*\n.*page of the site/,
  );
});

test("the mirror's pictures become files", async () => {
  const { sources, files } = await read(
    folderOf({
      'host/A.html': page('A', '<img src="/static/a b.png">'),
      'host/static/a b.png': await png(2, 2),
    }),
  );
  expect(sources.A).toBe('<img src="site/file/a%20b.png">');
  expect(files).toMatchObject([{ name: 'a b.png' }]);
});
