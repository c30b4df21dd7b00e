import { expect, test } from 'vitest';
import { compile } from '../../src/markup/compile.js';
import { render } from '../../src/markup/render.js';
import { addresses, factsOf } from './wiki.js';

test.each([
  ['One\ntwo. Three.', 'One two'],
  ['No stop\n\nNext.', 'No stop'],
  ['Version 1.2 of example.org. More.', 'Version 1.2 of example.org'],
  ['Tools, i.e. Lisp ones, by J. R. Doe. More.', 'Tools, i.e. Lisp ones, by J. R. Doe'],
  ['Written in C. It is fast.', 'Written in C'],
  ['Runs on Mac OS X. More.', 'Runs on Mac OS X'],
  ['Bindings to C. Needs CFFI.', 'Bindings to C'],
  ['By John Q. Public, thanks to C. A. Hoare. More.', 'By John Q. Public, thanks to C. A. Hoare'],
  ['_P(http://a.example/a.tgz)\n\nA tool. More.', 'A tool'],
  ['_P(http://a.example/a.tgz) *(tools)\nA tool. More.', 'A tool'],
  ['_Q(a) *(tools)\n\nA tool. More.', 'A tool'],
  ['_Q(a) - A tool. More.', 'A tool'],
  ['_Q(-)\n\nA city. More.', 'A city'],
  ['Load _Q(a.b) first. More.', 'Load (ql:quickload "a.b") first'],
  ['_P(http://a.example/a.tgz) - A tool. More.', 'A tool'],
  ['_P(http://a.example/a.tgz). _(Foo) is a tool. More.', 'Foo is a tool'],
  ['Written in C.', 'Written in C'],
  ['Lists, trees, etc. in Lisp. More.', 'Lists, trees, etc. in Lisp'],
  ['Is set! a macro? Yes.', 'Is set! a macro?'],
  ['Called "fast." More.', 'Called "fast"'],
  ['一种语言。很快。', '一种语言'],
  ['See _(A. B|this. That) and <code>(a . b)</code>. More.', 'See this. That and (a . b)'],
  ['By <a href="x">Acme. The\nfirm</a>. More.', 'By Acme. The firm'],
  ['<h1>Title</h1>*(a), *(b)\n<pre>x</pre>/(c)<ul><li>Text<li>More', 'Text'],
  ['A tool\n*(tools) *(text)', 'A tool'],
  ['This is a\n*(language)\nfor children.', 'This is a language for children'],
  ['*(Lisp) for children.', 'Lisp for children'],
  ['*(only) *(markers)', ''],
])('the summary of %j is %j', (source, text) => {
  expect(compile(source).summaryText).toBe(text);
});

test('a summary keeps links and inline code, and drops other tags and links within the page', () => {
  const { summary } = compile(
    '<b>_(A)</b> <a href=x class=y><code>c</code></a> <a href="#z">d</a><img src=i>. _(B)',
  );
  expect(render(summary.parts, factsOf([]), addresses)).toBe(
    '<a href="/A" class="new">A</a> <a href="/x"><code>c</code></a> d',
  );
  expect(summary.linkKeys).toEqual(['a']);
});

test('a long sentence is cut at a word, to 300 characters', () => {
  expect(compile('words '.repeat(100)).summaryText).toBe(`${'words '.repeat(49).trim()}…`);
  expect(compile('😀'.repeat(400)).summaryText).toBe(`${'😀'.repeat(299)}…`);
});

test.each([
  [
    'many links with long titles',
    Array.from({ length: 300 }, (_, i) => `_(${'я'.repeat(190)}${i}|x)`).join(''),
  ],
  ['a huge address', `<a href="http://a.example/${'x'.repeat(100_000)}">${'x'.repeat(300)}</a>`],
  ['control characters', '\u0001'.repeat(300)],
])('a summary of %s stays small and keeps its text', (_, source) => {
  const { summary, summaryText } = compile(source);
  expect(Buffer.byteLength(JSON.stringify(summary))).toBeLessThan(2500);
  expect(summaryText).toHaveLength(300);
});
