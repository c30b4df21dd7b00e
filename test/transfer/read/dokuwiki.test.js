import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { PageIds } from '../../../src/transfer/read/dokuwiki/ids.js';
import { folderOf, read } from './reading.js';

const hasPandoc = spawnSync('pandoc', ['--version']).status === 0;
const sourceOf = async (markup) => (await read(folderOf({ 'ns/page.txt': markup }))).sources['ns:page'];

test.each([
  ['CL:Glossary:proper list', 'cl:glossary:proper_list'],
  ['Sibling', 'a:b:sibling'],
  [':top', 'top'],
  ['.sub:x', 'a:b:sub:x'],
  ['..:up', 'a:up'],
  ['..up', 'a:up'],
  ['~child', 'a:b:page:child'],
  ['wiki:', 'wiki:start'],
  ['docs:', 'docs'],
  [':*Café  (x)*', 'cafe_x'],
  [':Über', 'über'],
])('on a:b:page, [[%s]] leads to %s', (typed, title) => {
  const pages = new PageIds(['docs', 'über'].map((id) => ({ id, title: id })));
  expect(pages.resolve(typed, 'a:b:page')).toBe(title);
});

test('without pandoc, one line says to install it', async () => {
  const folder = folderOf({ 'start.txt': 'text' });
  vi.stubEnv('PATH', folder);
  onTestFinished(() => vi.unstubAllEnvs());
  await expect(read(folder)).rejects.toThrow(/^Reading DokuWiki pages needs pandoc\. Install it.*$/);
});

describe.runIf(hasPandoc || process.env.CI)('with pandoc', () => {
  test.each([
    [' ====Notes=== \ntext', '<h3>Notes</h3>\n\ntext'],
    ['//[[CL:Glossary:list|lists]]// [[other]]', '<em>_(cl:glossary:list|lists)</em> _(ns:other|other)'],
    ["**a ** ''&key'' //b//// c //d//", '<strong>a </strong> <code>&key</code> <em>b</em> c <em>d</em>'],
    ['%%**a** [[b]]%% c*(d)', '**a** [[b]] c*<!-- -->(d)'],
    ['a<sub>1</sub> &amp; b<sup>', 'a<sub>1</sub> &amp;amp; b&lt;sup>'],
    ['//http://a.example/b//', '<em><a href="http://a.example/b">http://a.example/b</a></em>'],
    ['[[wp>Common Lisp]]', '<a href="https://en.wikipedia.org/wiki/Common%20Lisp">Common Lisp</a>'],
    ['<code c>\n//a// [[b]]\n</code>', '<code lang="c">\n//a// [[b]]\n</code>'],
    ['  a // b // c\n    d', '<pre>\na // b // c\n  d\n</pre>'],
    ['  (**setf** //place//)', '<pre>\n(setf place)\n</pre>'],
    [
      '<blockquote>So **she** said to me.</blockquote>',
      '<blockquote>\n\nSo <strong>she</strong> said to me.\n\n</blockquote>',
    ],
    ['~~REDIRECT>a:b c~~', 'See _(a:b_c|a:b c).'],
    ['\uE0000\uE001', '\uE0000\uE001'],
  ])('%j becomes %j', async (markup, source) => {
    expect(await sourceOf(markup)).toBe(source);
  });

  test('an example keeps its lines, and its links and emphasis become text', async () => {
    const example =
      '([[CL:Macros:setf]] //*x*//\n  * (list ** **))\n\n<o>hi </o>\n(f) <r>//[[CL:Glossary:true]]//</r>';
    expect(await sourceOf(`<blockquote> \n${example} </blockquote>`)).toBe(
      '<code lang="lisp">\n(setf *x*\n  * (list ** **))\n\n▷ hi\n(f) → true\n</code>',
    );
  });

  test('lists nest however they are indented', async () => {
    expect((await sourceOf('text\n\t*one\n        - two')).replaceAll('\n', '')).toBe(
      'text<ul><li>one<ol><li>two</li></ol></li></ul>',
    );
  });

  test('tables keep their headers, their spans and the bars in their links', async () => {
    expect(
      (await sourceOf('^ h ^^\n^ r | [[:a|b]] |\n| ::: | c |')).replace(/\n|<\/?t(?:body|able)>/g, ''),
    ).toBe(
      '<tr><th colspan="2">h</th></tr><tr><th rowspan="2">r</th><td>_(a|b)</td></tr><tr><td>c</td></tr>',
    );
  });

  test('pictures come from media when that lies inside the path, and are reported when not', async () => {
    const data = folderOf({ 'pages/ns/%C3%A9.txt': '{{ Logo.png?40 |A logo}}', 'media/ns/logo.png': 'png' });
    const whole = await read(data);
    expect(whole.sources).toEqual({ 'ns:é': '<img src="/static/ns/logo.png" alt="A logo" width="40">' });
    expect(whole.files).toEqual([{ type: 'file', from: join(data, 'media/ns/logo.png'), to: 'ns/logo.png' }]);
    expect(await read(join(data, 'pages'))).toMatchObject({
      sources: whole.sources,
      files: [],
      notes: [expect.stringContaining('logo.png')],
    });
  });
});
