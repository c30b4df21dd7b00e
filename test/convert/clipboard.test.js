import { expect, test } from 'vitest';
import { kindOf, slimmed } from '../../src/browser/editor/pasting/clipboard.js';
import {
  fitted,
  isLinkable,
  isWordsInLine,
  takesTextOnly,
} from '../../src/browser/editor/pasting/placing.js';

const EDITOR =
  '<meta charset="utf-8"><div style="font-family: Consolas, monospace;white-space: pre;"><div>…</div></div>';

/** A text in which brackets mark the selection. */
const selected = (marked) => ({
  text: marked.replace(/[[\]]/g, ''),
  from: marked.indexOf('['),
  to: marked.indexOf(']') - 1,
});

test.each([
  ['a few words', '', 'plain'],
  ['(see above (twice))', '', 'plain'],
  ['# a comment\nmake install', '', 'plain'],
  ['*standard-output* and a[i](x)', '', 'plain'],
  ['A *(compiler) for _(Lisp).', '<pre>A *(compiler) for _(Lisp).</pre>', 'plain'],
  ['<h2>A</h2>\n- b\n- c', EDITOR, 'plain'],
  ['https://a.example/b\n', '<a href="https://a.example/b">B</a>', 'url'],
  ['## Use\nCall it.', '', 'markdown'],
  ['See [this](https://a.example).', EDITOR, 'markdown'],
  ['| a |\n| - |\n| b |', '', 'markdown'],
  ['```lisp\n(car x)\n```', '', 'markdown'],
  [';; Adds.\n(defun f (x)\n  `(,x))', '', 'lisp'],
  ['(ql:quickload "a")', EDITOR, 'lisp'],
  ['if a:\n  b', EDITOR, 'code'],
  ['name', EDITOR, 'plain'],
  ['(car x)', '<pre>(car x)</pre>', 'html'],
  ['- a\n- b', '<ul><li>a</li><li>b</li></ul>', 'html'],
])('%j with the HTML %j is %s', (text, html, kind) => {
  expect(kindOf(text, html)).toBe(kind);
});

test('only what the conversion reads is sent', () => {
  const html =
    '<!--[if mso]><b><![endif]--><p style="color: red; font-weight: 700">a style="b"<img src="data:image/png;base64,AA">';
  expect(slimmed(html)).toBe('<p style=" font-weight: 700">a style="b"<img src="data:">');
});

test('literals, tags and short forms take text as it is', () => {
  const places = ['<pre>\n[]', '<code>a[]', '<a href="[]">', '_(A|[])', '<pre>a</pre> _(A) a < b []'];
  expect(places.map((place) => takesTextOnly(selected(place)))).toEqual([true, true, true, true, false]);
});

test('a URL links words, and replaces an address or a link', () => {
  const places = ['[a <b>b</b>]', '[]', '[http://a.example]', '[_(A)]', '<a href="b">[a]</a>'];
  expect(places.map((place) => isLinkable(selected(place)))).toEqual([true, false, false, false, false]);
});

test('blocks get their own lines, and words keep their spaces', () => {
  expect(fitted(selected('a [b\nc] d'), '<h2>b</h2>\n\n<hr>')).toBe('\n<h2>b</h2>\n\n<hr>\n');
  expect(fitted(selected('a[ b ]c'), '<b>b</b>')).toBe(' <b>b</b> ');
  expect(['a [b]', 'a\n[b]'].map((place) => isWordsInLine(selected(place), '<h2>b</h2>'))).toEqual([
    true,
    false,
  ]);
});
