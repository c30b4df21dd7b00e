import { expect, test } from 'vitest';
import { compile } from '../../src/markup/compile.js';

test('references are distinct by key, and spelled as first typed', () => {
  const { links, topics, lists } = compile(
    '_(Gamma\n Ray|x) _(gamma ray) *(a\\|b|label) /(C) <code>_(D)</code>',
  );
  expect(links).toEqual([{ key: 'gamma ray', title: 'Gamma Ray' }]);
  expect(topics).toEqual([{ key: 'a|b', title: 'a|b' }]);
  expect(lists).toEqual([{ key: 'c', title: 'C' }]);
});

test('a form does not cross a literal', () => {
  expect(compile('_(a <code>b</code>)').links).toEqual([]);
});

test('a link is found inside an argument that is too long for a title', () => {
  expect(compile(`*(${'word '.repeat(50)} _(Alpha)`).links).toEqual([{ key: 'alpha', title: 'Alpha' }]);
});

test('symbols come from _H() and coloured code, and from nothing else', () => {
  const source = '_H(CL:Car) _H(~A) _H(3.2) <code lang=lisp>(car (cdr "cons"))</code> <code>list</code>';
  expect(compile(source).symbols).toEqual(['car', 'cdr']);
});

test('the download is the first valid URL, fit for a header', () => {
  const source = '_P(javascript:x) _P(ftp://a.example/é b.tgz) _P(http://b.example/)';
  expect(compile(source).download).toBe('ftp://a.example/%C3%A9%20b.tgz');
  expect(compile('http://a.example/').download).toBeUndefined();
});

test('the first valid _Q() names the library, and _Q(-) leaves nothing on the page', () => {
  expect(compile('<code>_Q(a)</code> _Q(b c) _Q(D) _Q(-) _Q(e)').library).toBe('d');
  const { library, parts, searchText } = compile('_Q(-)\n\nA city.\n\n<p>_Q(-)</p>');
  expect([library, parts, searchText]).toEqual(['-', compile('A city.\n').parts, 'A city.']);
});

test('search text holds words, code, addresses and labelled titles, and no markup', () => {
  const source =
    '<h2>On<b>e</b></h2>_(Title|two)\n <a href="http://a.example/">3</a><pre>(f  x)</pre><!-- c -->';
  expect(compile(source).searchText).toBe('One\ntwo 3\n(f x)\nTitle\nhttp://a.example/');
});
