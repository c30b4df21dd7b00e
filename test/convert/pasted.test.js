import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convertPasted } from '../../src/convert/pasted/convert.js';
import { escapeHtml } from '../../src/markup/escape.js';
import { factsOf, filesFor, htmlOf } from '../markup/wiki.js';
import { shownBy } from './shown.js';

const ROOTS = {
  origin: 'https://w.example',
  basePath: '/wiki',
  hyperspec: 'https://clhs.example/HyperSpec/',
};
const convert = (text, from = 'html') => convertPasted(text, from, ROOTS);

const INHERITED =
  'color: rgb(0, 0, 0); font-family: Arial; font-style: normal; font-weight: 400; white-space: normal;';
const docs = (text, style = '') =>
  `<span style="font-size:11pt;font-family:Arial,sans-serif;font-weight:400;font-style:normal;text-decoration:none;vertical-align:baseline;white-space:pre;white-space:pre-wrap;${style}">${text}</span>`;
const wordItem = (list, level, marker, text) =>
  `<p class=MsoListParagraph style='text-indent:-.25in;mso-list:\r\n${list} level${level} lfo1'><![if !supportLists]><span style='font-family:"Courier New"'><span style='mso-list:Ignore'>${marker}<span style='font:7.0pt "Times"'>&nbsp;&nbsp; </span></span></span><![endif]>${text}<o:p></o:p></p>\r\n\r\n`;

test.each([
  [
    "Chromium's fragment",
    `<meta charset='utf-8'><h2 style="font-weight: 700">Sums<a class="headerlink" href="https://a.example/#sums">¶</a></h2><p style="${INHERITED}">Add<span>&nbsp;</span><strong>two</strong><span> </span><a href="https://a.example/n" style="text-decoration: underline">numbers</a>.</p><br class="Apple-interchange-newline">`,
    '<h2>Sums</h2>\n\nAdd <b>two</b> <a href="https://a.example/n">numbers</a>.',
  ],
  [
    'loose words of a bold passage',
    '<span style="font-weight: 700; display: inline !important; float: none;">a few words</span>',
    'a few words',
  ],
  [
    "Firefox's fragment",
    '<html><body>\n<!--StartFragment--><div class="x"><div>One\n  line</div><div>Two<br>lines<br><br>More</div></div><li>a</li><li>b</li><!--EndFragment-->\n</body></html>',
    'One line\n\nTwo<br>\nlines\n\nMore\n\n<ul>\n<li>a</li>\n<li>b</li>\n</ul>',
  ],
  [
    'Google Docs',
    `<b style="font-weight:normal;" id="docs-internal-guid-1"><p dir="ltr">${docs('Plain ')}${docs('bold ', 'font-weight:700')}${docs('both', 'font-weight:700;font-style:italic')}${docs('2', 'vertical-align:super')}</p><br><ul><li dir="ltr" style="white-space:pre"><p role="presentation"><a href="https://a.example/">${docs('one', 'text-decoration:underline')}</a></p></li><ul><li><p>${docs('car', "font-family:'Courier New',monospace")}</p></li></ul></ul></b>`,
    'Plain <b>bold <i>both</i></b><sup>2</sup>\n\n<ul>\n<li><a href="https://a.example/">one</a>\n<ul>\n<li><code>car</code></li>\n</ul></li>\n</ul>',
  ],
  [
    'code in Google Docs',
    ['(a', '  b)'].map((line) => `<p>${docs(line, 'font-family:Consolas')}</p>`).join('<br>'),
    '<pre>\n(a\n\n  b)\n</pre>',
  ],
  [
    'Word',
    `<html xmlns:o="urn:o"><head><!--[if gte mso 9]><xml><o:A>96</o:A></xml><![endif]--><style><!-- p {} --></style></head><body><h1><a name="_Toc1">Plan</a><o:p></o:p></h1><p class=MsoNormal><o:p>&nbsp;</o:p></p>${wordItem('l0', 1, '3.', 'First\r\nstep')}${wordItem('l0', 2, 'o', 'Detail')}${wordItem('l0', 1, '4.', 'Next')}${wordItem('l1', 1, '·', 'Other')}</body></html>`,
    '<h1>Plan</h1>\n\n<ol start="3">\n<li>First step\n<ul>\n<li>Detail</li>\n</ul></li>\n<li>Next</li>\n</ol>\n\n<ul>\n<li>Other</li>\n</ul>',
  ],
  [
    'LibreOffice',
    '<!DOCTYPE html><html><head><title></title></head><body lang="en-US"><p style="line-height: 100%"><font face="Liberation Serif"><b>A</b><b>B</b></font></p>\n<ol>\n\t<li><p>\nx</p>\n</ol><pre class="western">(a</pre>\n<pre class="western"> b)</pre></body></html>',
    '<b>AB</b>\n\n<ol>\n<li>x</li>\n</ol>\n\n<pre>\n(a\n b)\n</pre>',
  ],
  [
    "a spreadsheet's cells",
    '<google-sheets-html-origin><table width="0"><colgroup><col width="100"></colgroup><tbody><tr style="height:21px"><td style="font-weight:bold" colspan="2" rowspan="1">Sum</td></tr><tr><td width=64><br></td><td>2*(3)</td></tr></tbody></table>',
    '<table>\n<tr><td colspan="2"><b>Sum</b></td></tr>\n<tr><td></td><td>2*<!-- -->(3)</td></tr>\n</table>',
  ],
  ['one cell', '<table><tr><td>42</td></tr></table>', '42'],
  [
    'cells without their table',
    '<tr><td>a</td><td>b</td></tr>',
    '<table>\n<tr><td>a</td><td>b</td></tr>\n</table>',
  ],
  [
    "GitHub's highlighted code",
    '<div class="markdown-heading"><h2>Use</h2><a class="anchor" href="https://a.example/r#use"><svg aria-hidden="true"></svg></a></div><div class="highlight highlight-source-lisp"><pre>(<span class="pl-k">&lt;</span> a\n   b)</pre><clipboard-copy><svg></svg></clipboard-copy></div>',
    '<h2>Use</h2>\n\n<code lang="lisp">\n(< a\n   b)\n</code>',
  ],
  [
    "GitHub's numbered lines",
    `<table>${['a', '', '  b'].map((line) => `<tr>\n<td class="blob-num">1</td>\n<td class="blob-code">${line}</td></tr>`).join('\n')}</table>`,
    '<pre>\na\n\n  b\n</pre>',
  ],
  [
    "a code editor's lines",
    '<div style="font-family: Menlo, monospace;white-space: pre;"><div><span style="font-style: italic">if</span> a:</div><br><div>&nbsp; b</div></div>',
    '<pre>\nif a:\n\n  b\n</pre>',
  ],
  [
    'links into this wiki',
    ['/wiki/Guide', '/wiki/C%23#on-debian', '/wiki/', '/wiki/site/tools?a=b', '/wikipedia']
      .map((path) => `<a href="https://w.example${path}">guide</a>`)
      .join(' '),
    '_(guide) _(C##on-debian|guide) _(index|guide) <a href="/site/tools?a=b">guide</a> <a href="https://w.example/wikipedia">guide</a>',
  ],
  [
    'a link that shows its address',
    '<p>See <a href="https://a.example/b">https://a.example/b</a>.</p>',
    'See https://a.example/b.',
  ],
])('%s', (_, html, content) => {
  expect(convert(html)).toEqual({ content, warnings: [] });
});

test('a page of this wiki gives its source back, and takes no topics from a list of articles', () => {
  const source = [
    '<h2>Tools</h2>',
    'A *(compiler), _(Missing|another), _H(car) and _P(https://a.example/a.tgz)',
    'Load <b>_Q(cl+ssl)</b> or _Q(str), unlike <code>(ql:quickload "x")</code> and _Q<!-- -->(y).',
    '<img src="site/file/map.png" alt="Map"> <img src="site/file/gone.png" alt="Gone"> <a href="site/file/talk.pdf">slides</a>',
    '<code lang="lisp">\n(car x)\n</code>',
  ].join('\n\n');
  const facts = factsOf([
    { title: 'compiler', content: 'Text.' },
    { title: 'SBCL', content: 'A *(compiler) for _Q(uiop).' },
  ]);
  facts.files = filesFor(source, { 'map.png': { type: 'image/png', width: 600, height: 400 } });
  const copied = htmlOf(`${source}\n\n/(compiler)`, facts)
    .replace(/(?<=(?:href|src)=")\//g, 'https://w.example/wiki/')
    .replace('</h2>', '<a class="ui-anchor" href="https://w.example/wiki/T#tools"></a></h2>');
  expect(convert(copied)).toEqual({
    content: `${source.replace('\n(car x)\n', '(car x)')}\n\n<ul>\n<li>_(SBCL) - A _(compiler) for <code>(ql:quickload "uiop")</code></li>\n</ul>`,
    warnings: [],
  });
});

test.each([
  ['<img src="data:image/png;base64,AA">x', /picture was left out/],
  ['<img src="file:///C:/clip_image001.png">x', /picture was left out/],
  ['<a href="javascript:go()">x</a>', /no web page/],
  ['<pre><a href="https://a.example/">x</a></pre>', /cannot hold links/],
  ['<a href="../other.html">x</a>', /without a host/],
  ['<canvas></canvas>x', /<canvas>/],
])('what %s loses is told', (html, warning) => {
  expect(convert(html)).toEqual({
    content: expect.stringContaining('x'),
    warnings: [expect.stringMatching(warning)],
  });
});

test('Markdown keeps its opening heading, its lines and its links to headings', () => {
  const markdown =
    '\ufeff---\nlayout: page\n---\n# Top\n\nOne `a<b`\n[up](#top)\n\n- [x] **done**\n\n```lisp\n(a\n b)\n```';
  expect(convert(markdown.replaceAll('\n', '\r\n'), 'markdown')).toEqual({
    content:
      '<h1>Top</h1>\n\nOne <code>a<b</code>\n<a href="#top">up</a>\n\n<ul>\n<li>[x] <b>done</b></li>\n</ul>\n\n<code lang="lisp">\n(a\n b)\n</code>',
    warnings: ['The front matter was left out: layout.'],
  });
});

const LONG = `https://a.example/${'a'.repeat(50_000)}`;
test.each([
  ['deep tags', '<div>'.repeat(5000), 'html', /100 elements deep/],
  ['a crowded tag', `<p ${'a '.repeat(2000)}>`, 'html', /attributes/],
  ['a reopened link', `<p><a href="${LONG}">${'<p>x'.repeat(1000)}`, 'html', /too many tags open/],
  ['a link around blocks', `<a href="${LONG}">${'<p>x'.repeat(1000)}`, 'html', /addresses/],
  ['a repeated reference', `[a]: ${LONG}\n\n${'[a] '.repeat(1000)}`, 'markdown', /addresses/],
])('%s cannot make the work outgrow the input', (_, text, from, fault) => {
  expect(convert(text, from).fault).toMatch(fault);
});

test('converted HTML shows the same words and links', () => {
  const signs = [...'_*/()|\\<>&;#aé  \n', '_H', '_Q', '&amp;', '<b>', '<!--', '</code>', '</pre>', '\u00a0'];
  const text = fc.array(fc.constantFrom(...signs), { maxLength: 6 }).map((all) => escapeHtml(all.join('')));
  const within = (tags, content) =>
    fc
      .tuple(fc.constantFrom(...tags), content)
      .map(([tag, inner]) => `<${tag}>${inner}</${tag.split(' ')[0]}>`);
  const some = (each) => fc.array(each, { minLength: 1, maxLength: 3 }).map((all) => all.join(''));
  const formats = [
    'b',
    'em',
    'code',
    'span',
    'span style="font-weight:700"',
    'b style="font-weight:400"',
    'sup',
  ];
  const hrefs = ['https://a.example/a_(b)?c&amp;d', 'mailto:a@a.example', '/Other%20%28page%29'];
  const words = some(fc.oneof(text, within(formats, text)));
  const inline = some(
    fc.oneof(
      words,
      fc.constant('<br>'),
      within(
        hrefs.map((href) => `a href="${href}"`),
        words.map((label) => `x${label}x`),
      ),
    ),
  );
  const { block } = fc.letrec((tie) => ({
    block: fc.oneof(
      { maxDepth: 2 },
      inline,
      within(['p', 'h2'], inline),
      within(['pre'], text),
      within(['div', 'blockquote', 'section'], some(tie('block'))),
      within(['ul', 'ol'], some(within(['li'], tie('block')))),
      within(['table'], some(within(['tr'], some(within(['td', 'th'], tie('block')))))),
    ),
  }));
  const property = fc.property(some(block), (html) => {
    const { content } = convertPasted(html, 'html', { ...ROOTS, basePath: '' });
    expect(shownBy(htmlOf(content)), content).toEqual(shownBy(html.replace(/(?<=<\/?)section>/g, 'div>')));
  });
  fc.assert(property, { seed: 1958, numRuns: 200 });
});
