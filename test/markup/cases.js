// Examples of the markup. Each case is an article in a wiki that also holds `pages`.
//   text      what is read, with " ¶ " between blocks
//   links     the short forms' links in order, as "kind title"; the title's case is free
//   hrefs     the end of every link's address, in order
//   literals  the exact text of every literal
//   has       selectors that must match;  lacks  selectors that must not
//   better    CLiki2 gives something else; on all other cases it agrees

export const pages = [
  { title: 'Alpha', content: 'The first letter. It stands for a vowel. *(Greek)' },
  { title: 'Gamma Ray', content: 'Radiation of <b>high</b> energy.\n\n*(greek)' },
  { title: 'beta', content: 'Comes after _(Alpha). *(Greek)' },
  { title: 'Greek', content: 'An alphabet.' },
  { title: 'Closure (computing)', content: 'A function and its bindings.' },
  { title: 'C++', content: 'A language.' },
  { title: 'Лисп', content: 'Язык.' },
  { title: 'Gone', content: 'Soon deleted. *(Greek)' },
  { title: 'Gone', content: '' },
  {
    title: 'Wrapped',
    content: '<h2>About</h2>\n*(tools)\n\nA tool for text, e.g. logs,\nby J. Doe. It is fast.',
  },
  { title: 'Orphaned', content: 'In a topic that nobody wrote. *(Unwritten)' },
];

const DEFUN = '(defun foo (x y) (expt x (mod x y)))';
const READER = '(list #\\( #\\; #\\" car) #| cdr #| cons |# last |# (gensym "subseq") ; pairlis';

// prettier-ignore
export const cases = [
  // Paragraphs and text
  { name: 'a blank line starts a paragraph', source: 'one\n\ntwo\n\n\n\nthree', text: 'one ¶ two ¶ three', has: ['p'] },
  { name: 'a single line break is a space', source: 'one\ntwo', text: 'one two', lacks: ['br'] },
  { name: 'a line of spaces is blank', source: 'one\n \t\ntwo', text: 'one ¶ two', better: true },
  { name: 'Windows line ends', source: 'one\r\n\r\ntwo', text: 'one ¶ two' },
  { name: 'paragraphs inside a quotation', source: '<blockquote>one\n\ntwo</blockquote>three', text: 'one ¶ two ¶ three', has: ['blockquote p'] },
  { name: 'bold across a blank line', source: '<b>one\n\ntwo</b> three', text: 'one ¶ two three', has: ['b'] },
  { name: 'blank lines between items', source: '<ul>\n\n<li>a</li>\n\n<li>b</li>\n\n</ul>', text: 'a ¶ b', lacks: ['ul > p'], better: true },
  { name: 'blank lines between rows', source: '<table>\n\n<tr><td>a</td></tr>\n\n<tr><td>b</td></tr></table>', text: 'a ¶ b', has: ['table td'] },
  { name: 'items without end tags', source: '<ol><li>a<li>b</ol>c', text: 'a ¶ b ¶ c', has: ['ol > li'], lacks: ['li > li'] },
  { name: 'entities', source: '&lt;b&gt; &amp; &#37; &eacute; AT&T', text: '<b> & % é AT&T', lacks: ['b'] },
  { name: 'a less-than sign', source: 'if a < b and b > c', text: 'if a < b and b > c' },
  { name: 'printed Lisp objects', source: 'It returns #<FUNCTION FOO> or (<:html).', text: 'It returns #<FUNCTION FOO> or (<:html).', better: true },
  { name: 'an address in brackets', source: 'Write to <name@example.org> today.', text: 'Write to <name@example.org> today.', better: true },
  { name: 'a stray end tag loses nothing', source: 'one</div></main> two', text: 'one two', better: true },
  { name: 'an open table stays in the article', source: '<table><tr><td><b>one', text: 'one' },
  { name: 'a bare URL', source: 'See http://example.org/a_(b), then stop.', text: 'See http://example.org/a_(b), then stop.', hrefs: ['http://example.org/a_(b)'], better: true },
  { name: 'a bare URL in parentheses', source: '(see https://example.org/x).', hrefs: ['https://example.org/x'], better: true },
  { name: 'headings get ids', source: '<h2>Use</h2>a<h2>Use</h2>b', text: 'Use ¶ a ¶ Use ¶ b', has: ['h2[id]'], better: true },

  // Links and topics
  { name: 'a link', source: 'See _(Alpha).', text: 'See Alpha.', links: ['internal Alpha'] },
  { name: 'a link shows the title as typed', source: '_(gamma RAY)', text: 'gamma RAY', links: ['internal Gamma Ray'] },
  { name: 'a missing article', source: '_(Omega)', text: 'Omega', links: ['new Omega'] },
  { name: 'a deleted article', source: '_(Gone)', links: ['new Gone'] },
  { name: 'a label', source: '_(Alpha|the first)', text: 'the first', links: ['internal Alpha'] },
  { name: 'a bar in a label', source: '_(Alpha|a|b)', text: 'a|b', links: ['internal Alpha'], better: true },
  { name: 'an empty label', source: '_(Alpha|)', text: 'Alpha', links: ['internal Alpha'] },
  { name: 'an escaped parenthesis', source: '_(Closure (computing\\)).', text: 'Closure (computing).', links: ['internal Closure (computing)'] },
  { name: 'titles that need encoding', source: '_(C++) _(лисп)', links: ['internal C++', 'internal Лисп'] },
  { name: 'a link over a line break', source: '_(Gamma\nRay)', text: 'Gamma Ray', links: ['internal Gamma Ray'] },
  { name: 'a link inside a word', source: 'un_(Alpha)ed', text: 'unAlphaed', links: ['internal Alpha'] },
  { name: 'a link inside tags', source: '<h2>_(Alpha)</h2><ul><li><b>_(beta)</b></ul>', has: ['h2 a.internal', 'li b a.internal'] },
  { name: 'the argument is plain text', source: '_(Alpha|<b>x</b>)', text: '<b>x</b>', lacks: ['b'] },
  { name: 'an unclosed form is text', source: 'see _(Alpha', text: 'see _(Alpha', links: [] },
  { name: 'an empty form is text', source: 'f_() and *( )', text: 'f_() and *( )', links: [], better: true },
  { name: 'a form does not cross a blank line', source: 'a *(b\n\nc) d', text: 'a *(b ¶ c) d', links: [], better: true },
  { name: 'a topic marker', source: 'A *(C++) thing.', text: 'A C++ thing.', links: ['category C++'] },
  { name: 'a marker for a missing topic', source: '*(No Such Topic)', links: ['new No Such Topic'] },
  { name: 'escape by a comment', source: '/<!-- -->(SLIME) _<!-- -->(Alpha)', text: '/(SLIME) _(Alpha)', links: [] },
  { name: 'escape by an entity', source: '_&#40;Alpha) &#42;(Greek)', text: '_(Alpha) *(Greek)', links: [] },
  { name: 'no forms in a comment', source: 'a<!-- _(Alpha) -->b', text: 'ab', links: [] },
  { name: 'no forms in an attribute', source: '<abbr title="_(Alpha)">x</abbr>', text: 'x', has: ['abbr[title="_(Alpha)"]'], better: true },
  { name: 'no forms in an address', source: "<a href='http://example.org/Lisp_(language)'>x</a>", text: 'x', hrefs: ['/Lisp_(language)'], better: true },
  { name: 'a package link', source: '_P(http://example.org/x.tar.gz)', hrefs: ['http://example.org/x.tar.gz'] },

  // Topic lists
  { name: 'a topic list', source: '/(greek)', text: 'Alpha - The first letter ¶ beta - Comes after Alpha ¶ Gamma Ray - Radiation of high energy', has: ['ul > li > a.internal'], lacks: ['b'] },
  { name: 'a summary keeps its links', source: '/(Greek)', links: ['internal Alpha', 'internal beta', 'internal Alpha', 'internal Gamma Ray'] },
  { name: 'a summary is a whole sentence', source: '/(tools)', text: 'Wrapped - A tool for text, e.g. logs, by J. Doe', better: true },
  { name: 'a list of a topic without an article', source: '/(Unwritten)', text: 'Orphaned - In a topic that nobody wrote' },
  { name: 'an empty topic', source: 'a\n\n/(Nothing Here)\n\nb', text: 'a ¶ b', lacks: ['li'] },
  { name: 'a list between sentences', source: 'before /(Unwritten) after', text: 'before ¶ Orphaned - In a topic that nobody wrote ¶ after' },
  { name: 'an article that lists itself', source: '/(Mirror) *(Mirror)', has: ['ul > li'], lacks: ['li ul'], better: true },

  // HyperSpec
  { name: 'a Quicklisp project', source: '_Q( CL+SSL )', text: '(ql:quickload "cl+ssl")', has: ['code.ui-quickload'], better: true },
  { name: 'what is no name of a project', source: '_Q(a "b") _Q(--)', text: '_Q(a "b") _Q(--)', lacks: ['code'] },
  { name: 'a HyperSpec link', source: '_H(destructuring-bind)', text: 'destructuring-bind', hrefs: ['/Body/m_destru.htm'], has: ['a.hyperspec'] },
  { name: 'HyperSpec names ignore case', source: '_H(PAIRLIS) _H(Last)', text: 'PAIRLIS Last', hrefs: ['/Body/f_pairli.htm', '/Body/f_last.htm'] },
  { name: 'symbols that share a page', source: '_H(write-line) _H(write-string)', hrefs: ['/Body/f_wr_stg.htm', '/Body/f_wr_stg.htm'] },
  { name: 'sequence and file functions', source: '_H(write-sequence) _H(subseq) _H(subsetp) _H(compile-file-pathname)', hrefs: ['/f_wr_seq.htm', '/f_subseq.htm', '/f_subset.htm', '/f_cmp__1.htm'] },
  { name: 'symbols made of signs', source: '_H(1+) _H(*) _H(/) _H(*print-base*)', text: '1+ * / *print-base*', hrefs: ['/f_1pl_1_.htm', '/a_st.htm', '/a_sl.htm', '/v_pr_bas.htm'] },
  { name: 'symbols that HTML would misread', source: '_H(char<) _H(&key)', text: 'char< &key', hrefs: ['/f_chareq.htm', '/03_da.htm'] },
  { name: 'directives and reader macros', source: "_H(~A) _H(#')", hrefs: ['/22_cda.htm', '/02_dhb.htm'] },
  { name: 'a section', source: '_H(3.2.1)', hrefs: ['/03_ba.htm'], better: true },
  { name: 'a package prefix', source: '_H(cl:car)', text: 'cl:car', hrefs: ['/Body/f_car_c.htm'], better: true },
  { name: 'an unknown HyperSpec name', source: '_H(frobnicate) _H(constructor)', text: 'frobnicate constructor', hrefs: [], better: true },

  // Literals
  { name: 'pre is literal', source: '<pre><a href="foo.com">links</a> &amp; _(Alpha) <!-- c --></pre>', literals: ['<a href="foo.com">links</a> &amp; _(Alpha) <!-- c -->'], hrefs: [] },
  { name: 'pre keeps its white space', source: '<pre>\n  a\n\n\tb\n</pre>', literals: ['  a\n\n\tb'], lacks: ['pre p'] },
  { name: 'code is literal and inline', source: 'Use <code><b> *(x)</code> here.', text: 'Use <b> *(x) here.', literals: ['<b> *(x)'] },
  { name: 'tag names ignore case', source: '<PRE><i></PRE><Code><i></cOdE>', literals: ['<i>', '<i>'], lacks: ['i'], better: true },
  { name: 'pre with attributes', source: '<pre class="x"><i>_(Alpha)</pre>', literals: ['<i>_(Alpha)'], better: true },
  { name: 'code inside pre is text', source: '<pre><code>x</code></pre>', literals: ['<code>x</code>'] },
  { name: 'an unclosed literal', source: 'before <code>a <b> c', text: 'before a <b> c', literals: ['a <b> c'], better: true },
  { name: 'code stays in its item', source: '<ul><li>a <code>b</code> c</li><li>d</li></ul>', text: 'a b c ¶ d', has: ['li code'], better: true },
  { name: 'code stays in its cell', source: '<table><tr><td><code>a</code></td><td><pre>b</pre></td></tr></table>', has: ['td code', 'td pre'], better: true },
  { name: 'code stays in its heading and link', source: '<h2>On <code>a</code></h2><a href="http://example.org/"><code>b</code></a>', has: ['h2 code', 'a code'], better: true },
  { name: 'a literal in a comment is a comment', source: 'a<!-- <pre> -->b _(Alpha)', text: 'ab Alpha', literals: [], better: true },

  // Colour
  { name: 'Lisp is coloured and linked', source: `<code lang="common-lisp">${DEFUN}</code>`, literals: [DEFUN], has: ['.code span'], hrefs: ['/m_defun.htm', '/f_exp_e.htm', '/a_mod.htm'] },
  { name: 'Lisp is read as the reader would', source: `<code lang="lisp">${READER}</code>`, literals: [READER], hrefs: ['/a_list.htm', '/f_car_c.htm', '/f_gensym.htm'], better: true },
  { name: 'other packages do not link', source: '<code lang="common-lisp">(my:car :list |a car|)</code>', hrefs: [], better: true },
  { name: 'Scheme does not link to the HyperSpec', source: '<code lang="scheme">(car x)</code>', literals: ['(car x)'], has: ['.code span'], lacks: ['a[href*="HyperSpec"]'] },
  { name: 'colouring keeps white space', source: '<code lang="lisp">(a\n    b\n\n\tc)</code>', literals: ['(a\n    b\n\n\tc)'] },
  { name: 'C is coloured', source: '<code lang="c">int f(int *p) { return *(p) < 1 && 2; }</code>', text: 'int f(int *p) { return *(p) < 1 && 2; }', has: ['.code span'], links: [] },
  ...['elisp', 'clojure', 'common-lisp-file'].map((lang) => ({ name: `${lang} is coloured`, source: `<code lang="${lang}">(f "s") ; c</code>`, has: ['.code span'] })),
  ...['basic-c', 'c++', 'java', 'objective-c', 'webkit', 'python', 'erlang', 'haskell'].map((lang) => ({ name: `${lang} is coloured`, source: `<code lang="${lang}">f("s")</code>`, text: 'f("s")', has: ['.code span'] })),
  { name: 'an unquoted language', source: '<code lang=LISP>(car x)</code>', has: ['.code a'], better: true },
  { name: 'an unknown language', source: 'a<code lang="zzz">x <y>\n z</code>b', text: 'a ¶ x <y> z ¶ b', literals: ['x <y>\n z'], better: true },

  // The whitelist
  { name: 'allowed markup stays', source: '<dl><dt><tt>a</tt><dd><img src="http://example.org/a.png" alt="b" width="9"></dl><table><tr><th colspan="2">c</table>', has: ['dt tt', 'img[alt="b"][width="9"]', 'th[colspan="2"]'] },
  { name: 'other elements leave their text', source: '<font color="red">a</font> <marquee>b</marquee>', text: 'a b', lacks: ['font', 'marquee'] },
  { name: 'scripts and styles vanish', source: 'a<script>alert(1)</script><style>p{}</style>b', text: 'ab', better: true },
  { name: 'handlers, styles and ids vanish', source: '<b onclick="x()" style="color:red" id="article" title="t">a</b>', has: ['b[title="t"]'], lacks: ['[onclick]', '[style]', '[id]'] },
  { name: 'script addresses vanish', source: '<a href=" jAvA&#115;cript:x()">a</a><img src="data:text/html,x">', text: 'a', lacks: ['[href]', '[src]'] },
  { name: 'a package link is checked too', source: '_P(javascript:x)', lacks: ['[href]'] },
  { name: 'a label cannot break out', source: '_(a" onclick="x)', lacks: ['[onclick]'] },
  { name: 'outside links are marked', source: '<a href="https://example.org/">a</a> <a href="mailto:a@example.org">b</a>', has: ['a[rel*="nofollow"]', 'a[href^="mailto:"]'], better: true },
];
