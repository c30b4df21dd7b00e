import { describe, expect, test } from 'vitest';
import { rename, targets } from '../support/pages.js';
import { articles, times, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

const FILLER = 'Nothing to see here. '.repeat(30);
const around = (text) => `Some words come first. ${text} Some more follow.`;
const dump = [
  ...articles({
    ...{ index: 'Front.', Sandbox: 'Sand.', 'Text Formatting': 'Help.', CLiki: 'About.' },
    'Garbage Collection': `It frees <b>memory</b>. ${FILLER} Garbage collection is automatic.`,
    Objects:
      'Use <code>defmethod</code>, <code>make-instance</code> and <code>define-condition</code>. Bind *print-base*.',
    Cooking: 'Make soup instead. An inst, a garbage bag, a café, a компилятор, and Scheme48.',
    Dated: 'Old.',
    Calendar: 'A dater.',
    Cod: 'A numbat that swims in C++. *(sea life) *(food)',
    Eel: 'A numbat that hides in C. *(Sea Life)',
    Elm: 'A numbat that stands, threaded with -> and --help. *(food)',
    'Sea Life': 'Wet.',
    Numbat: 'An animal. *(food)',
    'In address': around('<a href="https://quoll.example/quoll">https://quoll.example/</a> quoll.org'),
    'In prose': around('A quoll.'),
    'In code': around('A <code>quoll</code>.'),
    'In heading': around('<h2>A quoll</h2>'),
    'Quoll in title': around('A.'),
    ...{ Lonely: 'A bilby.', Popular: 'A bilby.', Fan: '_(Popular)' },
    Deep: `<ul><li>Second & last</ul><h2>First</h2>${FILLER} A dingo. <h2>Second & last</h2>A wom<b>bat</b>, two wombats.<h3>The dingo</h3>`,
    Flat: `${FILLER} An echidna. <a href="https://example.org/platypus">There</a>`,
  }),
  ...times(12, (i) => ({ title: `Paged ${i}`, content: 'A leaflet.' })),
  { title: 'Cleaned', content: 'A bandicoot.', number: 3.8e9, hidden: true },
  { title: 'Cleaned', content: 'Nothing.', number: 3.8e9 + 1 },
];
let visitor;
withSite({ dump }, (started) => (visitor = started));

const results = (query, more) => visitor.get(address('/site/search', { query, ...more }));
const titlesOf = (page) => page.texts('main ol > li > a');
const correctionOf = (page) => page.texts('.ui-corrected a bdi')[0];

describe('a query that finds nothing', () => {
  test.each([
    ['defmehtod', 'defmethod', ['Objects']],
    ['defmthod', 'defmethod', ['Objects']],
    ['ddefmethod', 'defmethod', ['Objects']],
    ['xefmethod bnid', 'defmethod bind', ['Objects']],
    ['make-instnace', 'make-instance', ['Objects']],
    ['"garbeg bag"', '"garbage bag"', ['Cooking']],
    ['caef', 'café', ['Cooking']],
    ['компелятор', 'компилятор', ['Cooking']],
    ['schme48', 'scheme48', ['Cooking']],
    ['garbage colection', 'Garbage Collection', ['Garbage Collection']],
    ['GarbageCollection', 'Garbage Collection', ['Garbage Collection']],
    ['nubmat topic:"sea life" -swims', 'numbat topic:"sea life" -swims', ['Eel']],
    ['garb', 'garb*', ['Garbage Collection', 'Cooking']],
    ['make-inst', 'make-inst*', ['Objects']],
    ['define-conditi', 'define-conditi*', ['Objects']],
    ['*print-ba', 'print-ba*', ['Objects']],
  ])('as %s is run as %s', async (query, corrected, titles) => {
    const page = await results(query);
    expect([correctionOf(page), titlesOf(page)]).toEqual([corrected, titles]);
  });

  test.each(['scheme49', 'Paged 13', 'ga', 'deffmehtod', 'defmehtod soup', 'bandicot', 'bandic'])(
    'as %s stays as it is',
    async (query) => {
      const page = await results(query);
      expect([correctionOf(page), titlesOf(page)]).toEqual([undefined, []]);
    },
  );

  test('can be run as typed, or become an article', async () => {
    const page = await results('defmehtod');
    const asTyped = await visitor.get(targets(page, '.ui-corrected a').at(-1));
    expect([titlesOf(asTyped), asTyped.text()]).toEqual([[], expect.stringContaining('Nothing was found')]);
    expect(targets(page)).toContain('/site/edit-article?title=defmehtod');
  });

  test('has further pages', async () => {
    const next = targets(await results('laeflet'), '#paginator a').at(-1);
    expect(titlesOf(await visitor.get(`/site/search${next}`))).toHaveLength(2);
  });

  test('is not corrected to a word or title that is gone', async () => {
    await visitor.save('Passing', 'A quokka.');
    const corrections = () =>
      Promise.all(['qoukka', 'quok', 'Pasisng'].map((query) => results(query).then(correctionOf)));
    expect(await corrections()).toEqual(['quokka', 'quok*', 'Passing']);
    await visitor.save('Passing', '');
    expect(await corrections()).toEqual([undefined, undefined, undefined]);
  });
});

test('a query that finds something is not corrected', async () => {
  const page = await results('dater');
  expect([correctionOf(page), titlesOf(page)]).toEqual([undefined, ['Calendar']]);
});

describe('filters', () => {
  test.each([
    ['topic:food numbat', ['Cod', 'Elm', 'Numbat']],
    ['numbat Topic:"SEA  life"', ['Cod', 'Eel']],
    ['topic:food topic:"sea life" numbat', ['Cod']],
    ['numbat -topic:food', ['Eel']],
    ['topic:food', ['Cod', 'Elm', 'Numbat']],
    ['topic:food -swimming -animal', ['Elm']],
    ['numbat -swim -stan*', ['Eel', 'Numbat']],
    ['numbat -"that swims" -"hides that"', ['Eel', 'Elm', 'Numbat']],
    ['numbat -c++', ['Eel', 'Elm', 'Numbat']],
    ['numbat ->', ['Elm']],
    ['numbat --help', ['Elm']],
    ['-swims', ['Cod']],
    ['-topic:food', []],
  ])('in %s leave %j', async (query, titles) => {
    expect((await visitor.search(query)).sort()).toEqual(titles);
  });

  test('say that a topic is empty', async () => {
    expect((await results('topic:rocks numbat')).text()).toContain('No article is in the topic “rocks”');
  });

  test('know a renamed topic by both titles', async () => {
    await rename(visitor, 'Sea Life', 'Marine');
    for (const topic of ['marine', '"sea life"'])
      expect(await visitor.search(`topic:${topic}`)).toEqual(['Cod', 'Eel']);
  });
});

describe('ranking', () => {
  test('puts the title first, then headings, code, prose and addresses', async () => {
    expect(await visitor.search('quoll')).toEqual([
      'Quoll in title',
      'In heading',
      'In code',
      'In prose',
      'In address',
    ]);
  });

  test('follows the links from other articles', async () => {
    expect(await visitor.search('bilby')).toEqual(['Popular', 'Lonely']);
    await visitor.save('Fan', '_(Lonely)');
    expect(await visitor.search('bilby')).toEqual(['Lonely', 'Popular']);
  });
});

test('an exact title shows its summary', async () => {
  expect((await results('garbage collection')).texts('main ol p')).toEqual(['It frees memory']);
});

describe('a deep hit', () => {
  async function follow(query) {
    const [link] = targets(await results(query), '.ui-place a');
    const [path, id] = link.split('#');
    const page = await visitor.get(path);
    return { target: page.text(`[id="${id}"]`), marks: page.texts('#article mark') };
  }

  test.each([
    ['wombat', 'Second & last', ['wom', 'bat', 'wombats']],
    ['dingo', 'The dingo', ['dingo', 'dingo']],
    ['echidna -wombat', 'echidna', ['echidna']],
    ['echdina', 'echidna', ['echidna']],
  ])('for %s links to %s, with the words marked', async (query, target, marks) => {
    expect(await follow(query)).toEqual({ target, marks });
  });

  test.each(['swims', 'platypus'])('is not one at the top or in an address, as for %s', async (query) => {
    const page = await results(query);
    expect([titlesOf(page).length, page.all('.ui-place')]).toEqual([1, []]);
  });

  test('leaves the article unmarked for others', async () => {
    await follow('wombat');
    expect((await visitor.read('Deep')).all('mark')).toEqual([]);
  });
});
