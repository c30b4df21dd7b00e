import { expect, test } from 'vitest';
import { compile } from '../../src/markup/compile.js';
import { attribute, expectSound, readText, select } from './page.js';
import { compactHtmlOf, factsOf, htmlOf } from './wiki.js';

const facts = factsOf([{ title: 'M', content: '*(T)' }]);
const LIST = '<ul class="ui-members"><li><a href="/M" class="internal">M</a></li></ul>';
const link = (title) => `<a href="/${title}" class="new">${title}</a>`;

// prettier-ignore
test.each([
  ['an item of one paragraph stays tight', '<ul><li>a\n\n<li>b</ul>', '<ul><li>a\n</li><li>b</li></ul>'],
  ['an item of two paragraphs has both wrapped', '<li>a\n\nb', '<li><p>a\n</p><p>b</p></li>'],
  ['text directly in a list is set apart without paragraphs', '<ul>a\n\nb</ul>', '<ul><div>a\n</div><div>b</div></ul>'],
  ["an author's paragraph is split with its class", '<p class=x>a\n\nb</p>', '<p class="x">a\n</p><p class="x">b</p>'],
  ['an inline element goes on inside the blocks it spans', '<i>a<div>b</div></i>', '<p><i>a</i></p><div><i>b</i></div>'],
  ['a block of code stays in its link', '<a href="#x"><pre>a</pre></a>', '<a href="#x"><pre>a</pre></a>'],
  ['coloured code in a link has no links of its own', '<a href="#x"><code lang=lisp>car</code></a>', '<a href="#x"><pre class="code">car</pre></a>'],
  ['a topic list splits the paragraph and the bold around it', '<p><b>a/(T)b</b></p>', `<p><b>a</b></p>${LIST}<p><b>b</b></p>`],
  ['an empty topic leaves no paragraph', '<p><b> /(None) </b></p>', ''],
  ['a short form ends the link around it', '<a href="#x">a <b>_(B) c</b></a>', `<p><a href="#x">a </a><b>${link('B')} c</b></p>`],
  ['an anchor around a short form is kept', '<a name=x>_(B)</a>', `<p><a name="x"></a>${link('B')}</p>`],
  ['an anchor alone makes no paragraph', '<a name=x></a>\n\n<hr>', '<a name="x"></a><hr />'],
  ['a URL inside a link is text', '<a href="#x">http://a.example/_(b)</a>', '<p><a href="#x">http://a.example/_(b)</a></p>'],
  ['a comment does not join two halves of an entity', '&l<!-- -->t;', '<p>&amp;lt;</p>'],
  ['a line break that starts a block can be shown', '<pre>\n\na</pre>', '<pre>\n\na</pre>'],
  ['an image always has an alt', '<img src="a.png">', '<p><img src="/a.png" alt="" /></p>'],
  ['the first of two equal attributes wins', '<b title=a TITLE=b>x', '<p><b title="a">x</b></p>'],
  ['reserved classes are dropped', '<a class="UI-x cm-y new mine">a</a><b class=new>b', '<p><a class="mine">a</a><b class="new">b</b></p>'],
  ["an anchor cannot take the page's ids", '<a name=main>a</a><a name="site:search">b</a><img name=cookie>', '<p><a>a</a><a>b</a><img alt="" /></p>'],
])('%s', (_, source, html) => {
  expect(compactHtmlOf(source, facts)).toBe(html);
});

test.each('textarea title xmp plaintext noscript iframe select template svg math'.split(' '))(
  '<%s> loses its tags and keeps its text',
  (tag) => {
    expect(readText(expectSound(htmlOf(`a <${tag}>b</${tag}> <i>c</i>`)))).toBe('a b c');
  },
);

test('any name is a tag inside <svg>, and none after it', () => {
  expect(readText(expectSound(htmlOf('<svg><g><text x=1>a</text></g></svg> <g>')))).toBe('a <g>');
});

test.each(['if a <b then <i>c</i>', 'a <!-- c', 'a <b title="c'])(
  'what %j leaves unfinished is text',
  (source) => {
    expect(readText(expectSound(htmlOf(source)))).toBe(source.replace(/<\/?i>/g, ''));
  },
);

test.each([
  '<li><table><li>a',
  '<dd><div><table><dt>a',
  '<h1><b><h2>a',
  '<a href=x>a<table><td><a href=y>b</a>/(T)',
  '<ruby><rt><p><rt>a',
])('the tree that error recovery makes of %j can be written as HTML', (source) => {
  expect(readText(expectSound(htmlOf(source, facts)))).toMatch(/^a/);
});

test.each([
  ['&lt;http://a.example/x&gt;', 'http://a.example/x'],
  ['[http://a.example/?a[]=1&amp;b&copy=2]', 'http://a.example/?a[]=1&b&copy=2'],
  ['http://a.example(see here)', 'http://a.example'],
  ['"HTTPS://a.example/x"!', 'HTTPS://a.example/x'],
  ['见http://a.example/语言。好', 'http://a.example/语言'],
  ...[...'،؛؟۔।॥։።။។、」›—¡\u200f'].map((sign) => [`http://a.example/a${sign} y`, 'http://a.example/a']),
  ['http://a.example/a،y', 'http://a.example/a'],
  ['http://a.example/Hindley–Milner’s・x', 'http://a.example/Hindley–Milner’s・x'],
  ['http://... or xhttp://a.example', undefined],
])('the bare URL in %j is %j', (source, url) => {
  const links = select(expectSound(htmlOf(source)), 'a');
  expect(links.map((found) => attribute(found, 'href'))).toEqual(url ? [url] : []);
});

test("heading ids keep their letters, and avoid each other, anchors and the page's ids", () => {
  const texts = ['Use', 'use', 'Use 2', 'Main', 'Article: title', 'Язык _(Lisp)', '?', 'Top'];
  const { headings } = compile(`<a name=top></a>${texts.map((text) => `<h3>${text}</h3>`).join('')}`);
  const ids = 'use use-2 use-2-2 main-2 article-title-2 язык-lisp section top-2';
  expect(headings.map(({ id }) => id)).toEqual(ids.split(' '));
  expect(headings[5]).toEqual({ level: 3, id: 'язык-lisp', text: 'Язык Lisp' });
});

test.each(['content', 'content-area', 'article', 'paginator', 'pagehistory'])(
  'no heading, anchor or id takes "%s", which clients of cliki.net read',
  (id) => {
    expect(compactHtmlOf(`<h2>${id}</h2><a name="${id}" id="${id}">a</a>`)).toBe(
      `<h2 id="${id}-2">${id}</h2><p><a>a</a></p>`,
    );
  },
);
