import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALERT, rename, targets } from '../support/pages.js';
import { articles, times, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

const FILLER = 'The form is read and then it is not to be found. 日曜の本と国語。'.repeat(2_500);
const dump = [
  ...articles({
    ...{ index: 'Front.', Sandbox: 'Sand.', 'Text Formatting': 'Help.', CLiki: 'About.' },
    Compiling: 'The compiler was compiling regular expressions happily.',
    Reversed: 'Expressions that are regular.',
    Accents: 'Un café naïve, an der Straße. Ελληνικός. Ёлка. Ｗｉｄｅ.',
    Japanese: '私は毎日プログラミング言語を勉強します。',
    Chinese: '这是一种编程语言，叫做Lisp方言。',
    Regex: 'Load cl-ppcre, and bind *print-base*.',
    Parts: 'To print base numbers, print base first. A cl ppcre, a cl ppcre.',
    Plain: 'C, C, C and more C.',
    Plus: 'Some of this long and winding article is about C++, among other things.',
    Signs: 'Compare with <code>(&lt;= a b)</code> <code lang="lisp">(/= one two) (let* ())</code>',
    Marked:
      '<blockquote title="tooltip">Sp<b>lit</b></blockquote><!-- remark --> <a href="https://quicklisp.example/beta">Here</a> _(Target|label)',
    Cells: '<table><tr><td>left</td><td>right</td></tr></table>',
    Macro: 'See elsewhere.',
    'Macro Writing': 'See elsewhere, once more.',
    Chatter: 'A macro, a macro, and macros in a long sentence that goes on about other things.',
    '++': 'Only signs.',
    Lexicon: `${times(100_000, (i) => `w${i.toString(36)}x`).join(' ')} ultimate entry`,
    Epic: `${FILLER} To be or not to be: the zebra crossed the Große 日本語 river.`,
  }),
  ...times(25, (i) => ({ title: `Paged ${i}`, content: 'A leaflet.' })),
];
let visitor;
withSite({ dump }, (started) => (visitor = started));

const results = (query, start = 0) => visitor.get(address('/site/search', { query, start }));

test.each([
  ['compiler regular', ['Compiling']],
  ['compiler nonesuch', []],
  ['reversed regular', ['Reversed']],
  ['COMPILES', ['Compiling']],
  ['"regular expression"', ['Compiling']],
  ['“regular expression', ['Compiling']],
  ['"expression regular"', []],
  ['"reversed expressions"', []],
  ['expressi*', ['Compiling', 'Reversed']],
  ['happil* compi*', ['Compiling']],
  ['"expre"', []],
  ...['cafe', 'CAFÉ', 'cafe\u0301', 'naive', 'strasse', 'ελληνικος', 'елка', 'wide', 'naï*'].map((q) => [
    q,
    ['Accents'],
  ]),
  ['言語', ['Japanese']],
  ['プログラミング 勉強', ['Japanese']],
  ['ﾌﾟﾛｸﾞﾗﾐﾝｸﾞ', ['Japanese']],
  ['编程语言', ['Chinese']],
  ['lisp方言', ['Chinese']],
  ['语编', []],
  ['ppcre', ['Parts', 'Regex']],
  ['cl-pp*', ['Parts', 'Regex']],
  ['/=', ['Signs']],
  ['quicklisp', ['Marked']],
  ['split label', ['Marked']],
  ['right', ['Cells']],
  ...['blockquote', 'tooltip', 'remark', 'href', 'leftright'].map((query) => [query, []]),
  ['compiler OR macro', []],
  ['title:macro', []],
  ['compiler - regular', ['Compiling']],
  ['compiler & regular', ['Compiling']],
  ['"regular expression"*', ['Compiling']],
  ['"zebra crossed the"', ['Epic']],
  ['"crossed zebra"', []],
  ['zeb* form', ['Epic']],
  ['"ultimate entry" w0x', ['Lexicon']],
  ['"entry ultimate"', []],
])('the query %s finds %j', async (query, titles) => {
  expect((await visitor.search(query)).sort()).toEqual(titles);
});

test.each([
  ['C++', ['Plus', 'Plain']],
  ['cl-ppcre', ['Regex', 'Parts']],
  ['*print-base*', ['Regex', 'Parts']],
  ['MACRO', ['Macro', 'Macro Writing', 'Chatter']],
  ['"macro writing"', ['Macro Writing']],
  ['++', ['++']],
])('the query %s ranks %j', async (query, titles) => {
  expect(await visitor.search(query)).toEqual(titles);
});

test.each([
  ['compile happily', ['compiler', 'compiling', 'happily']],
  ['cafe strasse', ['café', 'Straße']],
  ['言語', ['言語']],
  ['*print-base*', ['*print-base*']],
  ['C++', ['C++']],
  ['zebras', ['zebra']],
  ['"the zebra"', ['the zebra']],
  ['"to be or not to be"', ['To be or not to be']],
  ['日本語', ['日本語']],
  ['grosse', ['Große']],
])('the first excerpt for %s marks %j', async (query, marks) => {
  const page = await results(query);
  expect(page.texts('main ol > li:first-child mark')).toEqual(marks);
  expect(page.text('main ol > li').length).toBeLessThan(350);
});

describe('results', () => {
  test('come ten to a page, each once', async () => {
    const pages = [await results('leaflet'), await results('leaflet', 10), await results('leaflet', 20)];
    expect(pages.map((page) => page.all('main ol > li').length)).toEqual([10, 10, 5]);
    expect(new Set(pages.flatMap((page) => page.texts('main ol > li > a'))).size).toBe(25);
    expect(pages.map((page) => targets(page, '#paginator > a:last-child')[0])).toEqual([
      '?query=leaflet&start=10',
      '?query=leaflet&start=20',
      undefined,
    ]);
    expect(await visitor.search('leaflet', 3)).toEqual(
      pages.flatMap((page) => page.texts('main ol > li > a')).slice(3, 13),
    );
    expect(await visitor.search('leaflet', 999_999_999_999_999)).toEqual([]);
  });

  test('count an article that only its old title finds', async () => {
    await visitor.save('Leaflet', 'Folded paper.');
    await rename(visitor, 'Leaflet', 'Brochure');
    const page = await results('leaflet');
    expect([page.text('main ol > li > a'), page.text()]).toEqual([
      'Brochure',
      expect.stringContaining('26 articles'),
    ]);
  });

  test('follow an edit at once', async () => {
    await visitor.save('Changing', 'An aardvark.');
    await visitor.save('Changing', 'A wombat.');
    expect([await visitor.search('aardvark'), await visitor.search('wombat')]).toEqual([[], ['Changing']]);
  });

  test("for a standard symbol offer that symbol's page", async () => {
    expect(targets(await results(' *Print-Base* '))).toContain('/site/clhs/%2Aprint-base%2A');
  });

  test('where there are none offer near titles, and to create the article', async () => {
    expect(targets(await results('Shater'))).toEqual(
      expect.arrayContaining(['/Chatter', '/site/edit-article?title=Shater']),
    );
  });
});

test('a query past the limit gets a page that names the limit', async () => {
  const page = await results('word '.repeat(41));
  expect([page.status, page.text(ALERT)]).toEqual([200, expect.stringContaining('at most 200')]);
});

test("no query is taken for the database's own syntax", async () => {
  const piece = fc.oneof(
    fc.constantFrom(
      ...'"\'*():&|!^-+\\{}<>%_ \0\x01#',
      ' AND ',
      ' NOT ',
      'NEAR(',
      '<->',
      ':*',
      'macro',
      '語',
      '\u0301',
      '½',
      '㍿',
    ),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const queries = fc
    .sample(fc.array(piece, { maxLength: 12 }), { seed: 1994, numRuns: 250 })
    .map((pieces) => pieces.join(''));
  for (const query of ['', '語'.repeat(200), 'a '.repeat(100), 'ﷺ'.repeat(200), ...queries])
    expect((await results(query)).status, JSON.stringify(query)).toBe(200);
  expect((await visitor.get('/site/search')).status).toBe(200);
});
