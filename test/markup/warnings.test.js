import { expect, test } from 'vitest';
import { compile } from '../../src/markup/compile.js';

test.each([
  ['_H(frobnicate)', /no entry for "frobnicate"/],
  ['<code lang=zzz>x</code>', /language "zzz"/],
  ['<pre>x', /<pre> is not closed/],
  ['_(x', /not closed/],
  ['_(site/tools)', /the wiki itself uses/],
  ['_P(javascript:x)', /not an http, https or ftp URL/],
  ['_Q("str")', /not the name of a project or a system/],
  ['f_Q(x)', /write _Q<!-- -->\( instead/],
  ['<font>', /<font> is not allowed/],
  ['<script>x</script>', /dropped with its text/],
  ['<b style=x>', /attribute "style"/],
  ['<b class=ui-x>', /class "ui-x"/],
  ['<a name=main>', /name "main"/],
  ['<img src="ftp://a.example/">', /URL "ftp:/],
  ['<pre><code>x</code></pre>', /<code> inside <pre>/],
  ['2*(a+b)', /"\*\(a\+b\)" is read as a topic marker.* \*<!-- -->\(/],
  ['sum/(n-1)', /read as a topic list.* \/<!-- -->\(/],
  ['(a+b)*(c+d)', /read as a topic marker/],
  ['x_(n+1)', /read as a link/],
  ['<!-- x\n\ny _<!-- -->(z)', /"-->" may be missing/],
  [`<code lang=c>${'x'.repeat(90_000)}</code>`, /shown plain/],
  ['<!-- x', /comment is not closed/],
  ['<a href=x>_(y)</a>', /link cannot hold/],
])('%$: a mistake earns one warning, with its line', (source, message) => {
  expect(compile(`\r\none\rtwo ${source}`).warnings).toEqual([
    { line: 3, message: expect.stringMatching(message) },
  ]);
});

test('warnings of different passes come in line order, each once for its line', () => {
  const { warnings } = compile('<code lang=zzz>x</code>\n<font><font>\n<b\nstyle=x>');
  expect(warnings.map(({ line }) => line)).toEqual([1, 2, 4]);
});

test('past a hundred warnings, a last one counts the rest', () => {
  const { warnings } = compile('<font>\n'.repeat(250));
  expect(warnings).toHaveLength(101);
  expect(warnings[100]).toEqual({ line: 101, message: 'There are 150 more warnings.' });
});

test('a warning quotes little, and no control character', () => {
  const [{ message }] = compile(`_H(\u001b[2J${'x'.repeat(1000)})`).warnings;
  expect(message).toMatch(/^[ -~…]{1,100}$/);
});

test.each(['*(a)*(b)', 'un_(Alpha)ed', '一种*(语言)', '(*(a))', '<code lang=text>x</code>'])(
  '%j earns none',
  (source) => {
    expect(compile(source).warnings).toEqual([]);
  },
);
