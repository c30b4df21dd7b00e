import { describe, expect, test } from 'vitest';
import { attemptSave, exported, scratchWiki } from '../support/operator.js';
import {
  ALERT,
  comparisonPath,
  feedPath,
  listed,
  RECENT_FEED,
  rename,
  revisionPath,
  undoLatest,
} from '../support/pages.js';
import { account, signIn, withSite } from '../support/site.js';
import { address, articlePath } from '../support/visitor.js';

let visitor, moderator, wiki;
const dump = [
  account('Mod', 'moderator'),
  { title: 'Imported', content: 'Good.', number: 3.8e9 },
  { title: 'Imported', content: 'Importedsecret.', number: 3.8e9 + 1, hidden: true },
];
withSite({ dump }, async (...started) => {
  [visitor, wiki] = started;
  moderator = await signIn(visitor, 'Mod');
});

const lines = (...texts) => texts.join('\n\n');
const LISTS = [
  'recent-changes',
  'deleted-articles',
  'moderation-log',
  'wanted',
  'all-articles',
  'account?name=127.0.0.1',
  'account?name=Mod',
];

/** Saves the texts in turn, and resolves to their revisions' numbers, oldest first. */
async function write(title, ...texts) {
  for (const text of texts) await attemptSave(visitor, title, text);
  return (await visitor.revisions(title)).reverse();
}
const hide = (article, date, fields) => moderator.post('/site/hide-revision', { article, date, ...fields });

/** Where a stranger finds the secret. */
async function leaks(secret, ...titles) {
  const paths = [RECENT_FEED, '/sitemap.xml', ...LISTS.map((page) => `/site/${page}`)];
  for (const title of titles) {
    paths.push(articlePath(title), feedPath(title), address('/site/edit-article', { title }));
    paths.push(
      ...['history', 'rename', 'backlinks'].map((page) => address(`/site/${page}`, { article: title })),
    );
    const numbers = await visitor.revisions(title);
    for (const number of numbers)
      paths.push(revisionPath(title, number), comparisonPath(title, numbers.at(-1), number));
  }
  const found = [];
  for (const path of paths) {
    const { body, headers } = await visitor.get(path);
    if (`${body} ${headers.location}`.toLowerCase().includes(secret)) found.push(path);
  }
  if ((await visitor.search(secret)).length > 0) found.push('search');
  if ((await visitor.get(`/site/suggest?query=${secret.slice(0, 4)}`)).body.toLowerCase().includes(secret))
    found.push('suggestions');
  if (
    JSON.stringify(await exported(wiki))
      .toLowerCase()
      .includes(secret)
  )
    found.push('dump');
  return found;
}

describe('hidden text', () => {
  test.each(
    [
      [
        'under a later edit',
        [lines('a', 'b'), lines('X', 'a', 'b'), lines('X', 'a', 'b!')],
        [1],
        lines('a', 'b!'),
      ],
      [
        'in two revisions, hidden from the top',
        ['Good.', lines('Good.', 'X'), lines('Good.', 'X', 'more')],
        [2, 1],
        'Good.',
      ],
      [
        'that was moved',
        [lines('a', 'b', 'c', 'd'), lines('X', 'a', 'b', 'c', 'd'), lines('a', 'b', 'c', 'X', 'd')],
        [1],
        lines('a', 'b', 'c', 'd'),
      ],
      ['that was undone and added again', ['a', lines('a', 'X'), 'a', lines('a', 'X')], [1], 'a'],
      ['whose second adding is hidden', ['a', lines('a', 'X'), 'a', lines('a', 'X')], [3], 'a'],
      [
        'that was reworded, then removed',
        ['a', lines('a', 'He is X, they say'), lines('a', 'X, they claim'), 'a!'],
        [1],
        'a!',
      ],
      [
        'that replaced a line',
        [lines('a', 'b'), lines('a X', 'b'), lines('a X', 'b!')],
        [1],
        lines('a', 'b!'),
      ],
      ['with which the article began', ['X', lines('X', 'Good.')], [0], 'Good.'],
    ].map((row, i) => [...row, `secret${i}word`]),
  )('%s is found nowhere', async (title, texts, hidden, left, secret) => {
    const numbers = await write(title, ...texts.map((text) => text.replaceAll('X', secret)));
    expect(await leaks(secret, title)).not.toEqual([]);
    for (const i of hidden) expect((await hide(title, numbers[i])).headers.location).toMatch('/site/history');
    expect([await visitor.source(title), await leaks(secret, title)]).toEqual([left, []]);

    for (const date of await visitor.revisions(title))
      await visitor.post('/site/undo-change', { article: title, date });
    await undoLatest(visitor, title);
    expect(await leaks(secret, title)).toEqual([]);
  });

  test('takes no revision with it that merely shares a word', async () => {
    const numbers = await write(
      'Common',
      'Intro.',
      lines('Intro.', 'Something nasty about the man next door.'),
      'Intro.',
      lines('Intro.', 'All about the compiler.'),
    );
    const preview = await moderator.get(
      address('/site/hide-revision', { article: 'Common', date: numbers[1] }),
    );
    expect([listed(preview), preview.text()]).toEqual([
      [],
      expect.stringContaining('has nothing that this revision added'),
    ]);
  });

  test('that a later edit has changed is named, and the editor finishes the hiding', async () => {
    const numbers = await write(
      'Knot',
      'A line.',
      'A line. Knotsecret.',
      'A long line. Knotsecret.',
      lines('A long line. Knotsecret.', 'b'),
    );
    const preview = await moderator.get(
      address('/site/hide-revision', { article: 'Knot', date: numbers[1] }),
    );
    expect([listed(preview).length, await visitor.revisions('Knot')]).toEqual([1, numbers.toReversed()]);

    const told = await moderator.follow(await moderator.submit(preview, { reason: 'A name' }));
    expect(told.text(ALERT)).toMatch(/still in the article.*A long line. Knotsecret./);
    const editor = await moderator.get(told.one(`${ALERT} a`).attribs.href);
    await moderator.submit(editor, { content: lines('A long line.', 'b'), save: '' });
    expect(await leaks('knotsecret', 'Knot')).toEqual([]);
    expect((await visitor.get('/site/moderation-log')).text()).toContain('Reason: A name');
  });

  test('cannot be guessed at through a save that is based on it', async () => {
    const [, base] = await write('Guessed', 'a', 'pin 1234', 'b');
    await hide('Guessed', base);
    for (const guess of ['pin 1234', 'pin 1235'])
      expect((await attemptSave(visitor, 'Guessed', guess, { base })).status).toBe(409);
  });

  test('on top of an imported history counts as no text', async () => {
    const conflict = await attemptSave(visitor, 'Imported', 'Mine.', { base: 3.8e9 });
    expect([conflict.status, conflict.body.includes('Importedsecret')]).toEqual([409, false]);
    expect([
      (await visitor.editor('Imported')).field('content'),
      await leaks('importedsecret', 'Imported'),
    ]).toEqual(['', []]);
  });

  test('that an import has left on top becomes the article when it is shown again', async () => {
    await wiki.load([{ title: 'Unhidden', content: 'Back.', number: 3.8e9, hidden: true }]);
    await moderator.post('/site/show-revision', { article: 'Unhidden', date: 3.8e9 });
    expect((await visitor.read('Unhidden')).text('#article')).toBe('Back.');
    await wiki.run(['check']);
  });
});

describe('an abusive title', () => {
  test('goes when its rename is hidden, under later edits and renames too', async () => {
    await write('Kind', 'One.');
    await rename(visitor, 'Kind', 'Rudeword');
    const [, date] = await write('Rudeword', 'Two.');
    await moderator.post('/site/protect', { article: 'Rudeword' });
    expect((await hide('Rudeword', date)).headers.location).toBe('/site/history?article=Kind');
    await moderator.post('/site/unprotect', { article: 'Kind' });
    const numbers = await visitor.revisions('Kind');
    await undoLatest(visitor, 'Kind');
    expect([await visitor.source('Kind'), await visitor.revisions('Kind')]).toEqual(['Two.', numbers]);
    expect([await leaks('rudeword', 'Kind'), (await visitor.read('Rudeword')).status]).toEqual([[], 404]);
    expect((await moderator.history('Kind')).text()).toContain('Rudeword');

    await moderator.post('/site/show-revision', { article: 'Kind', date });
    expect((await visitor.history('Kind')).text()).toContain('Rudeword');
  });

  test.each([[[1, 2]], [[2, 1]]])(
    'goes with the next one, when both are hidden in the order %j',
    async (order) => {
      const [title, ...rude] = ['Twice', 'Firstfoul', 'Secondfoul'].map((word) => word + order.join(''));
      await write(title, 'Text.');
      for (const to of rude) await rename(visitor, title, to);
      const numbers = await write(title);
      for (const i of order) await hide(title, numbers[i]);
      expect([await leaks(`foul${order.join('')}`, title), (await visitor.read(title)).status]).toEqual([
        [],
        200,
      ]);
    },
  );

  test('can be the one that a rename left', async () => {
    await write('Nastyword', 'Text.');
    await rename(visitor, 'Nastyword', 'Nice');
    await hide('Nice', (await write('Nice'))[1], { withhold: 'former' });
    expect([await leaks('nastyword', 'Nice'), await visitor.source('Nice')]).toEqual([[], 'Text.']);
  });

  test('goes with all that its article held, in a copy of the wiki too, until a real article takes it', async () => {
    await write('Harmless', 'Buy now.');
    await write('Pointer', '_(Harmless)');
    await rename(visitor, 'Harmless', 'Vileword');
    await hide('Vileword', (await write('Vileword'))[0], { reason: 'Called Vileword' });
    expect(await leaks('vileword', 'Harmless', 'Pointer')).toEqual([]);
    for (const path of ['/site/history?article=Vileword', feedPath('Vileword')]) {
      expect([(await moderator.get(path)).status, (await visitor.get(path)).status]).toEqual([200, 404]);
    }
    expect(listed(await moderator.get('/site/deleted-articles'))).toContain('Vileword');

    const [copy, faithful] = [await scratchWiki(), await exported(wiki, '--with-accounts')];
    await copy.load(faithful);
    expect([await exported(copy, '--with-accounts'), await exported(copy)]).toEqual([
      faithful,
      await exported(wiki),
    ]);

    await attemptSave(visitor, 'Vileword', 'A real one.', { base: 0 });
    expect((await visitor.history('Vileword')).status).toBe(200);
    await wiki.run(['check']);
  });
});
