import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PageIds } from '../../../src/transfer/read/dokuwiki/ids.js';
import { png } from '../../support/files.js';
import { folderOf, read, shownText } from './reading.js';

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
  ['x/y', 'x:y'],
  ['/docs', 'docs'],
  ['TCP/IP', 'a:b:tcp_ip'],
])('on a:b:page, [[%s]] leads to %s', (typed, title) => {
  const pages = new PageIds(['docs', 'über', 'a:b:tcp_ip'].map((id) => ({ id, title: id })));
  expect(pages.resolve(typed, 'a:b:page')).toBe(title);
});

describe('markup', () => {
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
    ['**Notes:** a //Example:// b', '<strong>Notes:</strong> a <em>Example:</em> b'],
    ['ssh://a and git://b', 'ssh://a and git://b'],
    ['**a //b** c//', '<strong>a <em>b</em></strong><em> c</em>'],
    ['a \\\\ b c:\\\\d', 'a<br>b c:\\\\d'],
    ['  * one\\\\\n  * two', '<ul>\n<li>one</li>\n<li>two</li>\n</ul>'],
    ['  - a <code>\nx\n</code>\n  - b', '<ol>\n<li>a\n<pre>\nx\n</pre></li>\n<li>b</li>\n</ol>'],
    ['**a <code>x</code> b**', '<strong>a </strong>\n\n<pre>\nx\n</pre>\n\n<strong> b</strong>'],
    ['<del>a\n\nb</del> c', '<del>a</del>\n\n<del>b</del> c'],
    ['> a\n> b\n>> c', '<blockquote>\na<br>\n b<blockquote>\nc\n</blockquote>\n</blockquote>'],
    ['[[a|**b**]]', '<strong>_(ns:a|b)</strong>'],
    ['[[[a]]', '[_(ns:a|a)'],
    ['www.a.example.', '<a href="http://www.a.example">www.a.example</a>.'],
    [
      '{{ http://a.example/b.png?v=1?20}}',
      '<img src="http://a.example/b.png?v=1" alt="" width="20" align="right">',
    ],
    [
      'a((b **c**))',
      'a<sup><a href="#note-1">1</a></sup>\n\n<hr>\n<ol>\n<li><a name="note-1"></a>b <strong>c</strong></li>\n</ol>',
    ],
    ['((a\n\nb))', '((a\n\nb))'],
    ['== 1. A b ==\n[[#a_b|up]]', '<h5>1. A b</h5>\n\n<a href="#1-a-b">up</a>'],
    ['<WRAP group>\n  <WRAP half column>\na\n</WRAP>\n<WRAP clear/></WRAP>b', 'a\n\nb'],
    ['<WRAP info>a', '<blockquote>\n\na\n\n</blockquote>'],
    ['<box 80% red|T>a</box|c>', '<blockquote>\n\n<strong>T</strong>\n\na\n\nc\n\n</blockquote>'],
    ['<note warning>a</note>', '<blockquote>\n\n<strong>Warning</strong>\n\na\n\n</blockquote>'],
    ['<hidden More>a</hidden>', '<details><summary>More</summary>\n\na\n\n</details>'],
    ['<color #f00>a</color> <wrap hi>b</wrap> <todo #me>c</todo>', 'a <mark>b</mark> ☑ c'],
    ['cp <file> <note>', 'cp &lt;file> &lt;note>'],
    ['~~NOTOC~~{{tag>a b_c "d e"}}', '*(a) *(b c) *(d e)'],
    ['{{topic>ns?a&nodate}}', '/(a)'],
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

  test('a cell may hold a list in a <WRAP>, and code with bars', async () => {
    expect((await sourceOf('| <WRAP>\n  * a\n</WRAP> | %%b|c%% |')).replace(/\n/g, '')).toBe(
      '<table><tr><td><ul><li>a</li></ul></td><td>b|c</td></tr></table>',
    );
  });

  test('links keep their sections, as DokuWiki names them', async () => {
    const { sources } = await read(
      folderOf({
        'a.txt': '[[b#second_part|1]] [[b#Second part1|2]] [[b#uebung|3]] [[b#spot|4]] [[c#some_where|5]]',
        'b.txt':
          '<code>\n== Second part ==\n</code>\n== Second part ==\n== Second part ==\n== 3. Übung ==\n{{anchor:spot}}',
      }),
    );
    expect(sources.a).toBe(
      '_(b#second-part|1) _(b#second-part-2|2) _(b#3-übung|3) _(b#spot|4) _(c#some where|5)',
    );
  });

  test('the markup of other plugins stays, and each place is reported', async () => {
    const markup = '<poll 1>a</poll> {{gallery>:b}} ~~RATE~~ jira>X-1';
    const { sources, items } = await read(folderOf({ 'a.txt': markup.replace('jira>X-1', '[[$&]]') }));
    expect(shownText(sources.a)).toBe(markup);
    expect(items.filter(({ type }) => type === 'unconverted').map(({ kind }) => kind)).toEqual([
      'the tag <poll>',
      'the plugin {{gallery>…}}',
      'the macro ~~RATE~~',
      'a link by the shortcut jira>',
    ]);
  });

  test.each(['<WRAP info>', '((', '<sub>', '[[', '{{', '>', '<a', '**//'])(
    'thousands of %s keep the text',
    async (sign) => {
      expect(await sourceOf(`${sign.repeat(5000)} end </sub>))`)).toContain('end');
    },
  );

  test('attachments come from media alone', async () => {
    const { sources, files } = await read(
      folderOf({
        'data/pages/a.txt': '{{:ns:b.txt|B}} {{:conf:users.php}}',
        'data/media/ns/b.txt': 'b',
        'conf/users.php': 'secret',
      }),
      'dokuwiki',
    );
    expect(sources.a).toContain('<a href="site/file/ns/b.txt">B</a>');
    expect(files).toMatchObject([{ name: 'ns/b.txt' }]);
  });

  test('pictures come from media when that lies inside the path, and are reported when not', async () => {
    const data = folderOf({
      'pages/ns/%C3%A9.txt': '{{ Logo.png?40 |A logo}}',
      'media/ns/logo.png': await png(2, 2),
    });
    const whole = await read(data);
    expect(whole.sources).toEqual({ 'ns:é': '<img src="site/file/ns/logo.png" alt="A logo" width="40">' });
    expect(whole.files).toMatchObject([{ name: 'ns/logo.png' }]);
    expect(await read(join(data, 'pages'))).toMatchObject({
      sources: whole.sources,
      files: [],
      notes: [expect.stringContaining('logo.png')],
    });
  });
});

describe('what readers did not see', () => {
  test.each([
    ['a <wrap hide>x <wrap em>y</wrap> z</wrap> b', /^a +b$/],
    ['a\n\n<WRAP hide>\n<WRAP box>x</WRAP>\n  * y((z))\n</WRAP>\n\nb', /^a\n\nb$/],
    ['<WRAP hide-border>a</WRAP>', /^a$/],
  ])('%j', async (markup, source) => {
    expect(await sourceOf(markup)).toMatch(source);
  });

  test("a namespace's template is no article", async () => {
    const files = { 'ns/a.txt': 'a', 'ns/_template.txt': '@PAGE@', '__template.txt': '@ID@' };
    expect((await read(folderOf(files), 'dokuwiki')).sources).toEqual({ 'ns:a': 'a' });
  });

  test('the report names the pages that the access rules keep from the public', async () => {
    const pages = ['start', 'staff/keys', 'staff/deep/pay', 'staff/contact'];
    const folder = folderOf({
      ...Object.fromEntries(pages.map((page) => [`data/pages/${page}.txt`, 'a'])),
      'conf/acl.auth.php':
        '# start @ALL 0\n*\t@ALL\t1\nstaff:*\t@ALL\t0\nstaff:*\t@user\t8\nstaff:contact @ALL 1\n',
    });
    expect((await read(folder, 'dokuwiki')).notes).toContainEqual(
      expect.stringMatching(
        /^staff:deep:pay, staff:keys: conf\/acl.auth.php keeps the public out of "staff:\*"/,
      ),
    );
  });
});
