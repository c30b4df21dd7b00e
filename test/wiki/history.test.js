import { describe, expect, test } from 'vitest';
import { comparisonPath, revisionPath, rows, targets, undoLatest } from '../support/pages.js';
import { times, withSite } from '../support/site.js';

const [A, B, C, D] = times(4, (i) => 3_800_000_000 + i);
const story = (title) =>
  [
    { number: A, author: 'Ada', summary: 'Began', content: 'The quick fox\nstays' },
    { number: B, author: 'Bob', summary: 'Slowed', content: 'The slow fox\nstays' },
    { number: C, author: '2001:db8::1', summary: 'Grew', content: 'The slow fox\nstays\nhere' },
    { number: D, author: 'Ada', summary: 'Ended', content: 'The end' },
  ].map((revision) => ({ title, ...revision }));

let visitor;
withSite(
  { dump: ['Story', 'Undone', 'Pressed', 'Restored', 'Stale'].flatMap(story) },
  (started) => (visitor = started),
);

describe('the history', () => {
  test('has each revision with its author, summary and change of size, the newest first', async () => {
    const [last, third, , first] = rows(await visitor.history('Story'));
    for (const part of ['Ada', 'Ended', '−16']) expect(last).toContain(part);
    for (const part of ['2001:db8::1', 'Grew', '+5']) expect(third).toContain(part);
    for (const part of ['Ada', 'Began', '+19']) expect(first).toContain(part);
  });

  test('compares the last two revisions unless others are chosen', async () => {
    const page = await visitor.history('Story');
    expect((await visitor.submit(page, { article: 'Story' })).headers.location).toBe(
      comparisonPath('Story', C, D),
    );
    expect((await visitor.submit(page, { old: A })).headers.location).toBe(comparisonPath('Story', A, D));
  });

  test('leads to each revision, marked as old', async () => {
    expect(targets(await visitor.history('Story'))).toContain(revisionPath('Story', A));
    const page = await visitor.get(revisionPath('Story', A));
    expect(page.text('#article')).toBe('The quick fox stays');
    expect(page.text()).toContain('old revision');
  });

  test("of an address has that address's edits, however it is spelled", async () => {
    const edits = rows(await visitor.get('/site/account?name=2001:DB8:0::1'));
    expect(edits).toEqual(times(5, () => expect.stringContaining('Grew')));
    expect(targets(await visitor.get('/site/account?name=Bob'))).toContain('/Bob');
  });
});

describe('a comparison', () => {
  test.each([
    [A, B],
    [B, A],
  ])(
    'of %i and %i has the older on the left, with changed words, context and line numbers',
    async (old, diff) => {
      const page = await visitor.get(comparisonPath('story', old, diff));
      expect(page.texts('main td')).toEqual([
        '1',
        'The quick fox',
        '1',
        'The slow fox',
        '2',
        'stays',
        '2',
        'stays',
      ]);
      expect([page.texts('del'), page.texts('ins')]).toEqual([['quick'], ['slow']]);
      expect(page.text()).toMatch(/Ada.*Began.*Bob.*Slowed/);
      expect(targets(page)).toContain(comparisonPath('Story', A, B));
    },
  );

  test('steps to the changes before and after, where there are any', async () => {
    const steps = async (old, diff) =>
      targets(await visitor.get(comparisonPath('Story', old, diff)), 'main a[rel]');
    expect(await steps(B, C)).toEqual([comparisonPath('Story', A, B), comparisonPath('Story', C, D)]);
    expect(await steps(A, D)).toEqual([]);
  });

  test('of a revision with itself says that nothing differs', async () => {
    expect((await visitor.get(comparisonPath('Story', B, B))).text()).toContain('the same');
  });
});

describe('undoing', () => {
  test('adds a revision with the text before, and can itself be undone', async () => {
    await undoLatest(visitor, 'Undone');
    expect(await visitor.source('Undone')).toBe('The slow fox\nstays\nhere');
    await undoLatest(visitor, 'Undone');
    expect(await visitor.source('Undone')).toBe('The end');
    expect((await visitor.revisions('Undone')).slice(2)).toEqual([D, C, B, A]);
  });

  test('happens once, however often the button is pressed', async () => {
    const page = await visitor.history('Pressed');
    const answers = await Promise.all(times(4, () => visitor.submit(page, { undo: 'undo' })));
    expect(answers.map(({ status }) => status).sort()).toEqual([303, 409, 409, 409]);
    expect(await visitor.revisions('Pressed')).toHaveLength(5);
  });

  test('a creation deletes the article, and undoing that brings it back to every index', async () => {
    await visitor.save('Fleeting', 'A mayfly. *(Insect)');
    const state = async () => [
      await visitor.search('mayfly'),
      rows(await visitor.get('/site/backlinks?article=Insect')),
    ];
    await undoLatest(visitor, 'Fleeting');
    expect(await state()).toEqual([[], []]);
    await undoLatest(visitor, 'Fleeting');
    expect(await state()).toEqual([['Fleeting'], ['Fleeting']]);
  });
});

describe('restoring', () => {
  test("takes one step from the revision's page, and adds nothing the second time", async () => {
    const restore = async () => visitor.submit(await visitor.get(revisionPath('Restored', A)), { date: A });
    expect((await visitor.follow(await restore())).text('#article')).toBe('The quick fox stays');
    expect((await restore()).status).toBe(303);
    expect((await visitor.revisions('Restored')).slice(1)).toEqual([D, C, B, A]);
  });

  test('overwrites no edit made since the page was shown', async () => {
    const page = await visitor.get(revisionPath('Stale', A));
    await visitor.save('Stale', 'News');
    expect((await visitor.submit(page, { date: A })).status).toBe(409);
    expect(await visitor.source('Stale')).toBe('News');
  });
});
