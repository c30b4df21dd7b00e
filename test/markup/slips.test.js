import { expect, test } from 'vitest';
import { compile } from '../../src/markup/compile.js';
import { ALLOWED_ELEMENTS, DROPPED_ELEMENTS } from '../../src/markup/sanitize/whitelist.js';
import { attribute, exactText, expectSound, readText, select } from './page.js';
import { compactHtmlOf, factsOf, htmlOf } from './wiki.js';

const pageOf = (source) => expectSound(htmlOf(source));
const textsOf = (source, selector) => select(pageOf(source), selector).map((node) => exactText(node).trim());

// Each row has a source with ¶ for a blank line, what is read, and the lines of the warnings.
// prettier-ignore
test.each([
  ['<b>bold</b and more.¶Second.¶CL-USER> (run)', 'bold</b and more. ¶ Second. ¶ CL-USER> (run)', [1]],
  ['<b>bold</b and a -> b', 'bold</b and a -> b', [1]],
  ['One.¶when x<b holds.¶Second.¶foo -> bar', 'One. ¶ when x<b holds. ¶ Second. ¶ foo -> bar', [3]],
  ['if x<b and y>c', 'if x<b and y>c', [1]],
  ['<b class=x¶Second -> bar', '<b class=x ¶ Second -> bar', [1]],
  ['<a href="http://a.example/>a</a>¶Second.¶Say "hi" -> b', 'a ¶ Second. ¶ Say "hi" -> b', [1]],
  ['<a href="x>a</a> and <a href="y">b</a>', 'a and b', [1]],
  ['<code>a</code and more.¶<i>b</i> -> <code>c</code>', 'a</code and more. ¶ b -> c', [1]],
  ['It emits a <script> element.¶More. *(Foo)', 'It emits a <script> element. ¶ More. Foo', [1]],
  ['It emits a <style> element.¶More.', 'It emits a <style> element. ¶ More.', [1]],
  ['A <script> tag.¶More.<script>x("<script>")</script>', 'A <script> tag. ¶ More.', [1, 3]],
  ['An <svg> file.¶Run foo <file>', 'An <svg> file. ¶ Run foo <file>', [1]],
  ['<math> and <file>¶<math><mi>x</mi></math>', '<math> and <file> ¶ x', [1, 3]],
  ['<table><tr><td>a</td></tr>¶_(Foo) _(Bar)¶One.', 'a ¶ Foo Bar ¶ One.', [1]],
  ['<table><tr><td>a</td></tr>¶<b>_(Foo)</b> _(Bar)¶One.<tr><td>b</table>c', 'a ¶ Foo Bar ¶ One. ¶ b ¶ c', [3]],
  ['<table><tr><td>a</table>\n<tr><td>b<td>c¶One.', 'a ¶ b ¶ c ¶ One.', [2]],
  ['<td>a</td><td>b</td>', 'a b', [1]],
  ['<!DOCTYPE html>\n<p>a', 'a', [1]],
  ['<?xml version="1.0"?>\n<!doctype HTML PUBLIC "-//W3C//DTD XHTML 1.0//EN"\n "http://a.example/x.dtd">a', 'a', [1]],
])('%j keeps its text, and its line is named', (typed, text, lines) => {
  const source = typed.replaceAll('¶', '\n\n');
  expect(readText(pageOf(source))).toBe(text);
  expect(compile(source).warnings.map(({ line }) => line)).toEqual(lines);
});

test('a link whose quote is left open keeps its address', () => {
  const [link] = select(pageOf('<a href="http://a.example/>a</a>'), 'a');
  expect(attribute(link, 'href')).toBe('http://a.example/');
});

test('a quoted value may hold tags and a line break', () => {
  expect(compactHtmlOf('<abbr\ntitle="<b>\nx">a</abbr\n>')).toBe(
    '<p><abbr title="&lt;b&gt;\nx">a</abbr></p>',
  );
});

test('a row after its table is a row, and the text after an unclosed table is outside it', () => {
  expect(textsOf('<table><tr><td>a</table><tr><td>b<td>c\n\nOne.', 'td')).toEqual(['a', 'b', 'c']);
  expect(textsOf('<table><tr><td>a</td></tr><h2>Next</h2>One.', 'table')).toEqual(['a']);
});

test('a printed object shows as typed, whatever its name', () => {
  for (const name of [...ALLOWED_ELEMENTS, ...DROPPED_ELEMENTS]) {
    const source = `Got #<${name.toUpperCase()} {1004A3}>, #<${name.toUpperCase()}> and #<${name} 1> back.`;
    expect(compile(source)).toMatchObject({ searchText: source, warnings: [] });
  }
});

test.each(['#<FUNCTION (LAMBDA (*(x)))>', '#<A #<B "<i>"> <b>>', '#<TABLE\n:SIZE 2>'])(
  '%j shows as typed',
  (source) => {
    expect(exactText(pageOf(source)).trim()).toBe(source);
  },
);

test.each([
  ['<b>C#</b> d', 'b', ['C#']],
  ['<b>#</b> d', 'b', ['#']],
  ['F#<i>x', 'i', ['x']],
  ['bug #<a href="x">12</a>', 'a', ['12']],
  ['No. #<b>1</b>', 'b', ['1']],
  ['<table><tr><th>#<th>Name</table>', 'th', ['#', 'Name']],
  ['<code lang=lisp>#<PACKAGE "A>B"> x</code>', '.hljs-meta', ['#<PACKAGE "A>B">']],
  ['<code lang=lisp>#<A #<FUNCTION A->B> {1}> x</code>', '.hljs-meta', ['#<A #<FUNCTION A->B> {1}>']],
])('in %j, %s holds %j', (source, selector, texts) => {
  expect(textsOf(source, selector)).toEqual(texts);
});

// prettier-ignore
test.each([
  ['המהדר SBCL!\n\nSBCL מהיר', '<p dir="rtl">המהדר SBCL!\n</p><p>SBCL מהיר</p>'],
  ['<h2>1. لغة</h2>', '<h2 id="1-لغة" dir="rtl">1. لغة</h2>'],
  ['<code>car</code> &#1488;', '<p dir="rtl"><code>car</code> א</p>'],
  ['<ul><li>א<li>a<li>1</ul>', '<ul dir="rtl"><li>א</li><li dir="ltr">a</li><li>1</li></ul>'],
  ['<div>א<pre>(a)</pre></div>', '<div dir="rtl">א<pre dir="ltr">(a)</pre></div>'],
  ['<div dir=rtl><p>SBCL א</div>', '<div dir="rtl"><p>SBCL א</p></div>'],
])('the blocks of %j take their direction from their text', (source, html) => {
  expect(compactHtmlOf(source)).toBe(html);
});

test('in a topic list, a title and its summary each have their own direction', () => {
  const facts = factsOf([
    { title: 'SBCL', content: 'מהיר!\n*(T)' },
    { title: 'ליספ', content: 'Fast!\n*(T)' },
  ]);
  const page = expectSound(htmlOf('/(T)', facts));
  expect(select(page, 'li').map((item) => attribute(item, 'dir'))).toEqual([undefined, 'rtl']);
  expect(select(page, 'span[dir="auto"]').map(exactText)).toEqual(['מהיר!', 'Fast!']);
});
