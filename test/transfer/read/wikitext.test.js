import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import makeConverter, {
  fullTitle,
  headingsOf,
  redirectOf,
} from '../../../src/transfer/read/mediawiki/wikitext/convert.js';

const NAMES = { Media: -2, Special: -1, Talk: 1, Hilfe: 12, Datei: 6, Vorlage: 10, Kategorie: 14 };
const ENGLISH = { help: 12, file: 6, image: 6, template: 10, category: 14 };
const TEMPLATES = {
  Echo: '{{{1}}}',
  Greet: 'Hello {{{name|{{{1|you}}}}}}<includeonly>!</includeonly><noinclude> How to use it</noinclude>',
  Hi: '#REDIRECT [[Template:Greet]]',
  Only: 'a<onlyinclude>b</onlyinclude>c<onlyinclude>d</onlyinclude>',
  Items: '* a\n<!-- why -->\n* b',
  Box: '{|\n! {{PAGENAME}}\n{{#if:{{{a|}}}|\n{{!}}-\n{{!}} {{{a}}}\n}}\n|}',
  Note: '{{#tag:ref|{{{1}}}|group=n}}',
  Infobox: '{{#invoke:Infobox|infobox}}',
  Person: '{{Infobox|bodyclass=vcard|data1={{{born}}}}}',
  Lisps: '{{Infobox|list=[[Scheme]]}}',
  Card: '<infobox><data source="born"/></infobox>',
  Shell: '<pre<noinclude></noinclude>>$ {{{1}}}</pre>',
  Loop: 'a{{Loop|{{{1}}}}}',
  Twice: '{{{1}}}{{{1}}}',
  Cites: '<ref>{{Cites}}</ref>',
  ...Object.fromEntries(
    Array.from({ length: 40 }, (_, i) => [`Fork${i}`, i < 39 ? `{{Fork${i + 1}}}`.repeat(2) : '']),
  ),
};

const site = {
  names: new Map(Object.entries(NAMES).map(([name, number]) => [number, name])),
  namespaces: new Map(
    Object.entries({ ...NAMES, ...ENGLISH }).map(([name, number]) => [name.toLowerCase(), number]),
  ),
  templates: new Map([
    ...Object.entries(TEMPLATES).map(([name, text]) => [`Vorlage:${name}`, text]),
    ['Intro', 'Its text'],
  ]),
  firstLetter: true,
};
const converter = makeConverter(site);
const convert = (text) => converter({ title: 'Lisp/History', text, time: Date.UTC(2001, 1, 3) });

/** The HTML without the line breaks beside tags, and without the tags of a lone paragraph. */
function html(text) {
  const tight = convert(text).html.replace(/(?<=>)\n|\n(?=<)/g, '');
  return tight.replace(/^<p>((?:(?!<p>).)*)<\/p>$/s, '$1');
}

function cases(rows) {
  test.each(rows)('%j', (text, expected) => expect(html(text)).toBe(expected));
}

describe('blocks', () => {
  cases([
    ['a\r\nb\r\n\r\nc', '<p>a\nb</p><p>c</p>'],
    ["== A ''b'' == <!--c-->\n===x==\n----", '<h2>A <i>b</i></h2> <!--c--><h2>=x</h2><hr>'],
    ['# a\n#* b\n[[Category:X]]\n# c', '<ol><li>a<ul><li>b</li></ul></li><li>c</li></ol>'],
    [
      '; a : b\n; http://x.org\n:* c',
      '<dl><dt>a</dt><dd>b</dd><dt>http://x.org</dt><dd><ul><li>c</li></ul></dd></dl>',
    ],
    [" a '''<'''\n   b\nc", '<pre>a &lt;\n  b</pre><p>c</p>'],
    [' [[A]]  b\n c', '<div><tt><a data-page="A">A</a> &nbsp;b<br>c</tt></div>'],
    [
      ' <list>\n  <item>a</item>\n </list>',
      '<pre>&lt;list&gt;\n &lt;item&gt;a&lt;/item&gt;\n&lt;/list&gt;</pre>',
    ],
    ['<blockquote>\n a\n</blockquote>', '<blockquote><p> a</p></blockquote>'],
    ['<poem>\na\n b\n</poem>', '<div>a<br>&nbsp;b</div>'],
    ['__NOTOC__ __FILE__', '__FILE__'],
    [
      '{| class="x" style="y"\n|+ C\n! a !! scope=col | b\n|-\n| colspan=2 | [[A|c]] || d | e\n|}',
      '<table class="x"><caption>C</caption><tr><th>a</th><th scope="col">b</th></tr>' +
        '<tr><td colspan="2"><a data-page="A">c</a></td><td>d | e</td></tr></table>',
    ],
    [
      '{|\n|\n{|\n|\n* a\n|}',
      '<table><tr><td><table><tr><td><ul><li>a</li></ul></td></tr></table></td></tr></table>',
    ],
    ["{|\n| ''a || b\n|}", '<table><tr><td><i>a</i></td><td>b</td></tr></table>'],
  ]);
});

describe('inline markup', () => {
  cases([
    ["'''''a'' b''' ''c", '<b><i>a</i> b</b> <i>c</i>'],
    ["l'''amour''", "l'<i>amour</i>"],
    ["''a'''b''c'''", '<i>a<b>b</b></i><b>c</b>'],
    ['a<b and c>d &copy=1 &copy; <T>', 'a&lt;b and c&gt;d &amp;copy=1 &copy; &lt;T&gt;'],
    ['<b onclick="x" title="[[a]]">b</b>', '<b title="&#91;&#91;a&#93;&#93;">b</b>'],
    ['<span style="color:red" id="a b">c</span><span style="display:none">d</span>', '<a name="a_b"></a>c'],
    ["<nowiki>''[[a]]'' <b></nowiki>", "''[[a]]'' &lt;b&gt;"],
    ['a\x7fi0\x7f<nowiki>b</nowiki>', 'ai0b'],
  ]);
});

describe('links', () => {
  cases([
    ['[[big_cat]]s', '<a data-page="Big cat">big_cats</a>'],
    ["[[A#Caf.C3.A9_1.20|''b'']]", '<i><a data-page="A" data-section="Café 1.20">b</a></i>'],
    ['[[#Top]]', '<a data-page="Lisp/History" data-section="Top">#Top</a>'],
    ['[[help:Loop (macro)|]]', '<a data-page="Hilfe:Loop (macro)">Loop</a>'],
    ['[[/1960/]] [[../Use|u]]', '<a data-page="Lisp/History/1960">1960</a> <a data-page="Lisp/Use">u</a>'],
    ['[[R & D|x]] [[a{b]]', '<a data-page="R &amp; D">x</a> [[a{b]]'],
    ['[[:Category:X|y]] [[Media:a.pdf|z]]', '<a data-page="Kategorie:X">y</a> <a data-file="A.pdf">z</a>'],
    ['[[w:de:A b|c]]', '<a href="https://de.wikipedia.org/wiki/A_b">c</a>'],
    ["[http://x.org/?a&b ''c'']", '<a href="http://x.org/?a&amp;b"><i>c</i></a>'],
    ['[git://x.org a] [javascript:b c]', 'a (git://x.org) [javascript:b c]'],
    ['[{{fullurl:a b|action=edit}} c]', '<a data-page="A b">c</a>'],
  ]);

  test('categories and other languages show nothing', () => {
    expect(convert('[[category:a_b|key]] [[Kategorie:C]]\n[[de:Lisp]]')).toEqual({
      html: '<!-- de:Lisp -->',
      categories: ['A b', 'C'],
      unconverted: ['links to other languages'],
    });
  });
});

describe('pictures', () => {
  cases([
    ['[[Image:a_b.png|left|20x30px|Words]]', '<img data-file="A b.png" alt="Words" width="20" align="left">'],
    [
      '[[Datei:A.png|mini|alt=x|[[B|c]] [http://x.org d]]]e',
      '<figure><img data-file="A.png" alt="x" width="300"><figcaption><a data-page="B">c</a> ' +
        '<a href="http://x.org">d</a></figcaption></figure><p>e</p>',
    ],
    ['[[File:A.png|link=B]]', '<a data-page="B"><img data-file="A.png" alt="A.png"></a>'],
    ['[[File:A.ogg|thumb|Song]]', '<a data-file="A.ogg">A.ogg</a> (Song)'],
    [
      '<gallery widths=90>\nA.png|One\n</gallery>',
      '<div class="gallery"><figure><img data-file="A.png" alt="One" width="90"><figcaption>One</figcaption></figure></div>',
    ],
  ]);
});

describe('code and formulas', () => {
  cases([
    [
      '<syntaxhighlight lang=Lisp>\n{{a}} &lt;\n</syntaxhighlight>',
      '<pre class="language-lisp">{{a}} &amp;lt;</pre>',
    ],
    ['<source inline>a</source> <math>a<b</math>', '<code>a</code> <code>a&lt;b</code>'],
    ['<pre><nowiki>[[a]]</nowiki> &lt;', '<pre>[[a]] &lt;</pre>'],
    ["<code>''a''</code>", '<code><i>a</i></code>'],
    ['<code>\na;\n\n  b;\n</code>', '<pre>a;\n\n  b;</pre>'],
    ['<proof x=1>\nz : nat.\n</proof>', '<pre class="language-proof">z : nat.</pre>'],
    ['<code><pre>a</pre></code>', '<pre>a</pre>'],
    ['<translate><!--T:1--> a <tvar name=1>b</tvar></translate>', 'a b'],
    ['<tabber>\nA=b\n|-|C=\n* d\n</tabber>', '<p><b>A</b></p><p>b</p><p><b>C</b></p><ul><li>d</li></ul>'],
    ['<spoiler>He is [[Bob]].</spoiler>', 'He is <a data-page="Bob">Bob</a>.'],
    [
      '%{ == A == |hidden=true}%\nz : nat.\n%{ b }%',
      '<h2>A</h2><pre class="language-twelf">z : nat.</pre><p>b </p>',
    ],
  ]);
});

describe('footnotes', () => {
  const mark = (number, label = number) => `<sup><a href="#note-${number}">[${label}]</a></sup>`;
  const item = (number, text) => `<li><a name="note-${number}"></a>${text}</li>`;
  cases([
    [
      "<ref name=a/><ref>''b''</ref><ref name=\"a\">c</ref>\n<references/>\nd",
      `<p>${mark(1)}${mark(2)}${mark(1)}</p><ol>${item(1, 'c')}${item(2, '<i>b</i>')}</ol><p>d</p>`,
    ],
    ['<ref name=a/>\n{{reflist|refs=<ref name=a>b</ref>}}', `<p>${mark(1)}</p><ol>${item(1, 'b')}</ol>`],
    ['{{Note|a}}', `<p>${mark(1, 'n 1')}</p><ol>${item(1, 'a')}</ol>`],
  ]);
});

describe('templates', () => {
  cases([
    ['{{greet}} {{Greet|Al}} {{ safesubst:Hi | name = Bo }}', 'Hello you! Hello Al! Hello Bo!'],
    ['{{Only}} {{:Intro}}<includeonly>x</includeonly><noinclude>.</noinclude>', 'bd Its text.'],
    ['{{Echo|[[A|b=c]]}} {{Echo|1=a=b}} {{{{Echo|Echo}}|{{Echo|c}}}}', '<a data-page="A">b=c</a> a=b c'],
    ['== {{Greet|name=Al}} ==\n{{Echo|\n== b ==\n}}', '<h2>Hello Al!</h2><h2>b</h2>'],
    ['{{Shell|a <b\n\n* <nowiki>|</nowiki>}}', '<pre>$ a &lt;b\n\n* |</pre>'],
    ['x {{Items}}', '<p>x </p><ul><li>a</li><li>b</li></ul>'],
    ['{{Box|a=1}}', '<table><tr><th>Lisp/History</th></tr><tr><td>1</td></tr></table>'],
    ['{{#if: |a|b}} {{#ifeq:01|1|c=d|e}} {{#ifexist:Template:No|f|g}}', 'b c=d g'],
    ['{{#switch:b|a=1|b|c=2|3}} {{#switch:x|#default=4|a=1}} {{#switch:x|a=1|5}}', '2 4 5'],
    [
      '{{#expr:-2+3*(4-1)/7 round 2}} {{#ifexpr:1<2 and not 0|y|n}} {{#iferror:{{#expr:1/0}}|bad}}',
      '-0.71 y bad',
    ],
    [
      '{{uc:a<nowiki>b</nowiki>}} {{urlencode:a b&}} {{padleft:7|3}} {{SUBPAGENAME}}',
      'Ab a+b%26 007 History',
    ],
    ['{{CURRENTYEAR}} {{#time:j F Y|1958-10-04}}', '2001 4 October 1958'],
    ['{{a <b>c</b>}} {{open|x', '{{a <b>c</b>}} {{open|x'],
  ]);

  test.each([
    ['{{Cite|a|title=[[B]]|empty=}}', 'a, title: <a data-page="B">B</a>', '{{Vorlage:Cite}}'],
    ['{{Stub}}', '<!-- Vorlage:Stub -->', '{{Vorlage:Stub}}'],
    ['{{#video:id=1|a}}', 'id: 1, a', '{{#video}}'],
    ['{{Loop|a}}', 'a', '{{Vorlage:Loop}} (a loop)'],
    ['{{Fork0|a}}', 'a', '{{Vorlage:Fork0}} (too large)'],
    ['{{Card|born=1927}}', 'born: 1927', '{{Vorlage:Card}} (<infobox>)'],
    ['{{Lisps}}', 'list: <a data-page="Scheme">Scheme</a>', '{{Vorlage:Infobox}} (Lua)'],
    [
      '{{Person\n| born = 1927\n| image = A.png\n}}',
      '<table><tr><th>born</th><td>1927</td></tr><tr><th>image</th><td><img data-file="A.png" alt="A.png" width="250"></td></tr></table>',
      '{{Vorlage:Person}} (Lua)',
    ],
  ])('%j keeps its arguments, and is named', (text, expected, kind) => {
    expect([html(text), convert(text).unconverted]).toEqual([expected, [kind]]);
  });

  test.each([
    ['doubling templates', `${'{{Twice|'.repeat(60)}a${'}}'.repeat(60)}`],
    [
      'a doubling variable',
      `{{#vardefine:a|b}}${'{{#vardefine:a|{{#var:a}}{{#var:a}}}}'.repeat(60)}{{#var:a}}`,
    ],
    ['a repeated tag', `${'{{Twice|'.repeat(12)}<pre>${'a'.repeat(100_000)}</pre>${'}}'.repeat(12)}`],
    ['a footnote that cites itself', '{{Cites}}'],
  ])('the text around %s survives', (_, text) => {
    const result = convert(`Before ${text} after`);
    expect(result.html.length).toBeLessThan(5_000_000);
    expect([result.html.includes('Before'), result.html.includes('after')]).toEqual([true, true]);
    expect(result.unconverted[0]).toMatch(/too large/);
  });

  test('nesting of any depth is text past its limit', () => {
    for (const [open, close] of [
      ['{{Echo|', '}}'],
      ['{', '}'],
      ['[[File:A.png|', ']]'],
      ['{{#expr:(', ')}}'],
    ])
      expect(convert(`${open.repeat(5000)}a${close.repeat(5000)} after`).html).toMatch(/after<\/p>$/);
  });
});

test('titles are spelled as the export spells them', () => {
  expect(fullTitle(' :image : a__b&amp;c%21#d', site)).toEqual({
    title: 'Datei:A b&c!',
    namespace: 6,
    name: 'A b&c!',
  });
  expect(fullTitle('ßeta', site).title).toBe('ßeta');
  expect(fullTitle('car', { ...site, firstLetter: false }).title).toBe('car');
});

test('a redirect is read in any language, and a numbered list is none', () => {
  expect(redirectOf('#redirect: [[a_b#C_d|e]]', site)).toMatchObject({ title: 'A b', section: 'C d' });
  expect(redirectOf('#ΑΝΑΚΑΤΕΥΘΥΝΣΗ [[Help:B]]', site).title).toBe('Hilfe:B');
  expect(redirectOf('#Read [[this]]', site)).toBeUndefined();
});

test('headings are listed as plain text', () => {
  expect(headingsOf("== [[A|b]] &amp; ''c'' ==\n<pre>\n== no ==\n</pre>\n=d= <!-- e -->")).toEqual([
    'b & c',
    'd',
  ]);
});

test('no mix of markup loses a word after it or leaks a marker', () => {
  const pieces =
    `{{Echo| {{None| {{{ }} }}} [[ [[File:A.png| ]] [ ] [http://x.org '' ''' | || ! = * ; : {| |- |} <ref> </ref>
    <references/> <nowiki/> <pre>a</pre> <!--c--> <b> </b> <span> a`.split(/\s+/);
  const texts = fc.array(fc.constantFrom(...pieces, ' ', '\n', '\n'), { maxLength: 30, size: 'max' });
  fc.assert(
    fc.property(texts, (text) => {
      const result = convert(`${text.join('')}\n\nLast`).html;
      expect(result).toContain('Last');
      expect(result).not.toMatch(/[ibut]\d+|undefined/);
    }),
    { seed: 18, numRuns: 1500 },
  );
});
