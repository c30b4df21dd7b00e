import { describe, expect, test } from 'vitest';
import { byTitle } from '../../src/search/sort-key.js';
import { listed, rename } from '../support/pages.js';
import { account, articles, signIn, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

const FILLER = 'Nothing to see here. '.repeat(50);
const TEXTS = {
  Korean: '컴파일러는 빠릅니다. SBCL은 좋습니다.',
  Jamo: '한국어를'.normalize('NFD'),
  Mixed: 'Пишу CLISPом, בEmacs, Slimeमें, 5µs.',
  Arabic: 'هذه لُغَة أَحْمَد جميـــلة',
  Hebrew: 'שָׁלוֹם',
  Persian: 'کتاب\u200cها',
  Invisible: 'hy\u00adphen zero\u200bwidth wo\u2060rd\u200f',
  Hindi: 'काम',
  Thai: 'ป่า',
  Kana: 'がき',
  Works: 'Unfinished🚧 road',
  Warning: 'Careful ⚠️',
  Heart: 'Loved ❤️',
  Thumb: '👍🏽 👩‍💻 🇹🇷🇺🇸 1️⃣',
  Plain: '👍 💻 🇷🇺 1 = 2',
  Maths: 'left → right ≠ 3€',
  Picture: '<img src="https://img.example.com/logo9.png" alt="Our mascot">',
  Encoded: '<a href="https://example.net/Caf%C3%A9%00">there</a> https://example.net/%D0%BA%D0%BE%D1%82',
  Decoded: '<a href="https://example.net/Thé">there</a>',
};
const PANTRY = ['apfel', 'Äpfel', 'Apfel b', 'Banana', 'Éclair', 'Øl', 'Zebra'];
const WANTED = ['Ábaco', 'Bote', 'Ñu', 'Zorro'];
const NAMES = ['Åsa', 'Bob', 'Émile', 'İpek', 'Zoe'];
const forms = (sign, titles) => titles.map((title) => `${sign}(${title})`).join(' ');
const dump = [
  ...NAMES.map((name) => account(name, 'moderator')),
  ...['Élan', 'abe', 'Zed'].map((name) => ({ type: 'ban', name })),
  ...Object.entries(TEXTS).map(([title, text]) => ({ title, content: `${FILLER}${text}` })),
  ...PANTRY.map((title) => ({ title, content: '*(Pantry) _(Shelf) _H(cadadr) https://food.example/' })),
  ...PANTRY.map((title) => ({ title: `${title} 1`, content: 'Loose.' })),
  ...PANTRY.flatMap((title) => ['Gone.', ''].map((content) => ({ title: `${title} 2`, content }))),
  ...articles({ Shelf: '/(Pantry)', Wishes: `${forms('*', WANTED)} ${forms('_', WANTED)}` }),
  ...articles({ İzmir: 'Bir şehir.', ECL임베딩: '.', كِتَاب: '.', 'Road 🛑': '.' }),
];
let visitor, moderator;
withSite({ dump }, async (started) => ([visitor, moderator] = [started, await signIn(started, 'Bob')]));

test.each([
  ['컴파일러', 'Korean', '컴파일러'],
  ['빠릅니다 SBCL은', 'Korean', '빠릅니다', 'SBCL은'],
  ['한국어', 'Jamo', '한국어'.normalize('NFD')],
  ['clisp emacs slime', 'Mixed', 'CLISP', 'Emacs', 'Slime'],
  ['5μs', 'Mixed', '5µs'],
  ['لغة', 'Arabic', 'لُغَة'],
  ['احمد', 'Arabic', 'أَحْمَد'],
  ['جَميلة', 'Arabic', 'جميـــلة'],
  ['"لغة أحمد"', 'Arabic', 'لُغَة أَحْمَد'],
  ['שלום', 'Hebrew', 'שָׁלוֹם'],
  ['کتابها', 'Persian', 'کتاب\u200cها'],
  ['کتاب', 'Persian', 'کتاب'],
  ['hyphen zerowidth', 'Invisible', 'hy\u00adphen', 'zero\u200bwidth'],
  ['width hy\ufeffphen', 'Invisible', 'hy\u00adphen', 'width'],
  ['काम', 'Hindi', 'काम'],
  ['ป่า', 'Thai', 'ป่า'],
  ['がき', 'Kana', 'がき'],
  ['🚧', 'Works', '🚧'],
  ['"unfinished road"', 'Works', 'Unfinished🚧 road'],
  ['⚠️', 'Warning', '⚠️'],
  ['⚠', 'Warning', '⚠️'],
  ['👍🏽', 'Thumb', '👍🏽'],
  ['👍 👩‍💻', 'Thumb', '👍🏽', '👩‍💻'],
  ['1️⃣', 'Thumb', '1️⃣'],
  ['💻', 'Plain', '💻'],
  ['🇷🇺', 'Plain', '🇷🇺'],
  ['≠ € →', 'Maths', '→', '≠', '€'],
  ['mascot', 'Picture', 'mascot'],
  ['img.example.com/logo9.png', 'Picture', 'img.example.com/logo9.png'],
  ['example.net/Café', 'Encoded', 'example.net/Café'],
  ['example.net/Caf%C3%A9', 'Encoded', 'example.net/Café'],
  ['кот', 'Encoded', 'кот'],
  ['example.net/Th%C3%A9', 'Decoded', 'example.net/Thé'],
])('the query %s finds only %s, and marks its match', async (query, title, ...marks) => {
  const page = await visitor.get(address('/site/search', { query }));
  expect(page.texts('main ol > li > a')).toEqual([title]);
  expect(page.texts('main ol mark')).toEqual(expect.arrayContaining(marks));
});

test.each(['कम', 'ปา', 'かき', '👍🏿', 'careful ❤️', '\ufe0f', 'ـ'])(
  'the query %s finds nothing',
  async (query) => {
    expect(await visitor.search(query)).toEqual([]);
  },
);

test.each([
  ['article', '임베', ['ECL임베딩']],
  ['article', 'كتا', ['كِتَاب']],
  ['article', '🛑', ['Road 🛑']],
  ['article', 'izm', ['İzmir']],
  ['topic', 'aba', ['Ábaco']],
  ['topic', 'ÑU', ['Ñu']],
])('the %s typed as %s is completed to %j', async (kind, query, titles) => {
  expect(JSON.parse((await visitor.get(address('/site/suggest', { kind, query }))).body)[1]).toEqual(titles);
});

test('İ is a capital of i in links, titles and names', async () => {
  await visitor.save('Trip', '_(izmir) _(İZMİR)');
  expect((await visitor.read('Trip')).texts('main a.internal')).toEqual(['izmir', 'İZMİR']);
  expect(await visitor.source('İZMİR')).toBe('Bir şehir.');
  expect((await rename(moderator, 'Trip', 'izmir')).status).toBe(409);
  expect((await moderator.get('/site/users?query=ipek')).text('main')).toContain('İpek');
});

describe('titles and names sort with their letters', () => {
  const numbered = (number) => PANTRY.map((title) => `${title} ${number}`);
  test.each([
    ['/Shelf', PANTRY],
    ['/Pantry', PANTRY],
    ['/site/all-articles', PANTRY],
    ['/site/orphans', PANTRY],
    ['/site/backlinks?article=Shelf', PANTRY],
    ['/site/clhs/cadadr', PANTRY],
    ['/site/outside-links?host=food.example', PANTRY],
    ['/site/uncategorized', numbered(1)],
    ['/site/deleted-articles', numbered(2)],
    ['/site/all-topics', WANTED],
    ['/site/wanted', WANTED],
    ['/site/backlinks?article=Wishes', WANTED],
    ['/site/users', NAMES],
    ['/site/blacklist', ['abe', 'Élan', 'Zed']],
  ])('in %s', async (path, expected) => {
    const shown = (await moderator.get(path)).texts('main a').filter((text) => expected.includes(text));
    expect([...new Set(shown)]).toEqual(expected);
  });

  test('after a rename, where the old title is still the topic', async () => {
    await visitor.save('Zorro', 'A topic.');
    await rename(moderator, 'Zorro', 'Ázul');
    await rename(moderator, 'Zebra', 'Çay');
    expect(listed(await visitor.get('/site/all-topics')).slice(0, 3)).toEqual(['Ábaco', 'Ázul', 'Bote']);
    expect(listed(await visitor.read('Shelf')).slice(3, 6)).toEqual(['Banana', 'Çay', 'Éclair']);
  });

  test.each([
    'Ёж ель ира Йод кот',
    'гора ґанок дім жук ива Іван їжак йод яр',
    'άλφα Βήτα Ωμέγα',
    'أحمد باب پدر تاج',
  ])('as in %s', (words) => {
    expect(words.split(' ').toReversed().sort(byTitle).join(' ')).toBe(words);
  });
});
