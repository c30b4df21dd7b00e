import { expect, test } from 'vitest';
import { ALERT, rename } from '../support/pages.js';
import { times, withSite } from '../support/site.js';

let visitor, second;
withSite({}, async (started, wiki) => ([visitor, second] = [started, await wiki.serve()]));

let count = 0;

/** Opens the form on `base`, lets somebody save `theirs` on another server, then saves `mine`. */
async function race(base, theirs, mine) {
  const title = `Race ${++count}`;
  if (base) await visitor.save(title, base);
  const form = await visitor.editor(title);
  await second.save(title, theirs);
  const answer = await visitor.submit(form, { content: mine, summary: 'My summary', save: '' });
  return {
    title,
    answer,
    source: await visitor.source(title),
    revisions: (await visitor.revisions(title)).length,
  };
}

test('edits to different lines are merged, and the editor is told', async () => {
  const { title, answer, source } = await race('a\nb\nc', 'a\nb\ntheirs', 'mine\r\nb\r\nc');
  expect(source).toBe('mine\nb\ntheirs');
  expect((await visitor.follow(answer)).text()).toContain('merged');
  expect((await visitor.read(title)).text()).not.toContain('merged');
});

test.each([
  ['the same edit', 'a\nb\nc', 'a\nb\nnew', 'a\nb\nnew', 2],
  ['a part of the other edit', 'a\nb\nc', 'A\nb\nnew', 'a\nb\nnew', 2],
  ['no edit at all', 'a', 'theirs', 'a', 2],
  ['the same new article', '', 'new', 'new', 1],
])('%s adds no revision', async (_, base, theirs, mine, revisions) => {
  expect(await race(base, theirs, mine)).toMatchObject({
    answer: { status: 303 },
    source: theirs,
    revisions,
  });
});

test('a clash shows both versions, with the rest merged, and the next save goes through', async () => {
  const { title, answer, source } = await race(
    'a\nb\nc\nd\ne',
    'theirs\nb\nc\nd\nlast',
    'mine\nb\nmiddle\nd\ne',
  );
  expect([answer.status, source]).toEqual([409, 'theirs\nb\nc\nd\nlast']);
  expect(answer.texts('main td')).toEqual(expect.arrayContaining(['theirs', 'mine']));
  expect([answer.field('content'), answer.field('summary')]).toEqual([
    'mine\nb\nmiddle\nd\nlast',
    'My summary',
  ]);
  await visitor.submit(answer, { save: '' });
  expect(await visitor.source(title)).toBe('mine\nb\nmiddle\nd\nlast');
});

test('the form of a conflict meets a third edit in the same way', async () => {
  const { title, answer } = await race('a', 'theirs', 'mine');
  await second.save(title, 'third');
  expect((await visitor.submit(answer, { save: '' })).status).toBe(409);
});

test.each([
  ['creating one title twice', '', 'theirs', 'mine', 'changed'],
  ['editing what was deleted', 'a\nb', '', 'a\nb\nmine', 'deleted'],
  ['deleting what was edited', 'a\nb', 'a\nb\ntheirs', '', 'changed'],
])('%s is a conflict', async (_, base, theirs, mine, said) => {
  const { answer, revisions } = await race(base, theirs, mine);
  expect([answer.status, answer.field('content'), revisions]).toEqual([409, mine, base ? 2 : 1]);
  expect(answer.text(ALERT)).toContain(said);
});

test('creating a title that is taken, or naming a base that never was, overwrites nothing', async () => {
  const form = await visitor.get('/site/edit-article?create=t');
  for (const fields of [{ title: 'SANDBOX' }, { title: 'Sandbox', base: '5' }])
    expect((await visitor.submit(form, { ...fields, content: 'Mine.', save: '' })).status).toBe(409);
});

test('a merge that would outgrow the limit gives the text back', async () => {
  const mine = `${'mine '.repeat(110_000)}\nb\nc`;
  const { answer, revisions } = await race('a\nb\nc', `a\nb\n${'x'.repeat(550_000)}`, mine);
  expect([answer.status, answer.field('content') === mine, revisions]).toEqual([413, true, 2]);
});

test('an edit follows a rename that happened meanwhile', async () => {
  await visitor.save('Moving', 'a\nb\nc');
  const form = await visitor.editor('Moving');
  await rename(second, 'Moving', 'Moved');
  await second.save('Moved', 'a\nb\ntheirs');
  expect((await visitor.submit(form, { content: 'mine\nb\nc', save: '' })).headers.location).toBe(
    '/Moved?merged',
  );
  expect(await visitor.source('Moved')).toBe('mine\nb\ntheirs');
});

test('many editors of one revision, on two servers at once, all get their line in', async () => {
  const text = (done) => times(12, (i) => `${done(i) ? 'Done' : 'Open'} ${i}\n\nPart ${i}`).join('\n\n');
  await visitor.save(
    'Shared',
    text(() => false),
  );
  const form = await visitor.editor('Shared');
  await Promise.all(
    times(12, (i) => [visitor, second][i % 2].submit(form, { content: text((k) => k === i), save: '' })),
  );
  expect(await visitor.source('Shared')).toBe(text(() => true));
});

test('of many who create one title at once, one does and the others get a conflict', async () => {
  const form = await visitor.editor('Coveted');
  const answers = await Promise.all(
    times(8, (i) => [visitor, second][i % 2].submit(form, { content: `By ${i}`, save: '' })),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([303, ...times(7, () => 409)]);
  expect(await visitor.source('Coveted')).toBe(`By ${answers.findIndex(({ status }) => status === 303)}`);
});
