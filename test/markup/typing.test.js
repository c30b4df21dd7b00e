import { expect, test } from 'vitest';
import { closeTag } from '../../src/browser/editor/typing/closing-tags.ts';
import { breakLine } from '../../src/browser/editor/typing/enter.ts';
import { block, inline, link, list, table } from '../../src/browser/editor/typing/formats.ts';
import { lispIndent } from '../../src/browser/editor/typing/lisp-indent.ts';

/** Applies a rule to a text in which « and » mark the selection, or ¦ the caret. */
function apply(rule, marked) {
  const [before, inner, after] = marked.replace('¦', '«»').split(/[«»]/);
  const text = before + inner + after;
  const edit = rule({ text, from: before.length, to: before.length + inner.length });
  if (!edit) return undefined;
  const result = text.slice(0, edit.from) + edit.insert + text.slice(edit.to);
  const { from, to } = edit.selection;
  return `${result.slice(0, from)}«${result.slice(from, to)}»${result.slice(to)}`.replace('«»', '¦');
}

test.each([
  ['<ul><li>a¦</li></ul>', '<ul><li>a</li>\n<li>¦</li></ul>'],
  ['<ul><li><b>a¦b</b></li></ul>', '<ul><li><b>a</b></li>\n<li><b>¦b</b></li></ul>'],
  ['<ul>\n<li>a</li>\n<li>¦</li>\n</ul>', '<ul>\n<li>a</li>\n</ul>\n¦'],
  ['<h2>A¦</h2>', '<h2>A</h2>\n¦'],
  ['<pre><li>a¦</li></pre>', undefined],
  ['<code lang="lisp">(when a¦)</code>', '<code lang="lisp">(when a\n  ¦)</code>'],
])('Enter in %j', (before, after) => expect(apply(breakLine, before)).toBe(after));

test.each([
  ['<b¦', '<b>¦</b>'],
  ['<b>a</b¦</b>', '<b>a</b>¦'],
  ['<code>a</code¦</code>', '<code>a</code>¦'],
  ...['<br¦', '<pre><b¦', '#<TABLE¦', '<b¦word', '<div><div></div¦</div>'].map((text) => [text, undefined]),
])('> in %j', (before, after) => expect(apply(closeTag, before)).toBe(after));

test.each([
  ['a «b» c', inline('b'), 'a <b>«b»</b> c'],
  ['«a\nb»', list('ol'), '<ol>\n<li>«a</li>\n<li>b»</li>\n</ol>'],
  ['«a»', block('h2', '<h2>', '</h2>'), '<h2>«a»</h2>'],
  ['«f(x)»', link, '_(«f(x\\)»)'],
  ['«http://a.example»', link, '<a href="http://a.example">«http://a.example»</a>'],
])('a button marks %j up, and then takes the markup away', (before, rule, after) => {
  expect(apply(rule, before)).toBe(after);
  expect(apply(rule, after)).toBe(before);
});

test('selected lines become a table', () => {
  expect(apply(table, '«a\tb\n1\t2»')).toBe(
    '<table>\n<tr><th>«a»</th><th>b</th></tr>\n<tr><td>1</td><td>2</td></tr>\n</table>',
  );
});

test('each line of a definition is indented as in Emacs', () => {
  const lines = `(defmethod f :after ((x t))
  (let ((a #\\()
        (b '(1 2
             3)))
    (flet ((g (y)
             (if y ; (
                 "("
                 b)))
      (multiple-value-bind (q r)
          (floor a)
        q))))`.split('\n');
  const columns = lines.map((_line, index) => lispIndent(lines.slice(0, index).join('\n')));
  expect(columns).toEqual(lines.map((line) => line.search(/\S/)));
});

test('a literal counts however far back it starts', () => {
  const filler = '<b>x</b> '.repeat(20_000);
  expect(apply(closeTag, `<pre>${filler}<i¦`)).toBeUndefined();
  expect(apply(closeTag, `<pre>${filler}</pre><i¦`).slice(-8)).toBe('<i>¦</i>');
});
