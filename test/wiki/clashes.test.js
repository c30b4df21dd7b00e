import { expect, test } from 'vitest';
import { ALERT, rename } from '../support/pages.js';
import { account, signIn, withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

let visitor;
const dump = [
  account('Mod', 'moderator'),
  { title: 'Veiled', content: 'Good.', number: 3.8e9 },
  { title: 'Veiled', content: 'Secret.', number: 3.8e9 + 1, hidden: true },
  { title: 'Veiled', content: '', number: 3.8e9 + 2 },
];
withSite({ dump }, (started) => (visitor = started));

let count = 0;
async function clash(base, theirs, mine) {
  const title = `Clash ${++count}`;
  await visitor.save(title, base);
  const form = await visitor.editor(title);
  await visitor.save(title, theirs);
  return [title, await visitor.submit(form, { content: mine, save: '' })];
}

/** Posts the editor's form with the fields that stand above it. */
function choose(page, values) {
  const inputs = page.all('main input:not([type="radio"]), main input[checked]');
  const held = Object.fromEntries(inputs.map(({ attribs }) => [attribs.name, attribs.value]));
  return visitor.post('/site/edit-article', { ...held, content: page.field('content'), ...values });
}

test.each([
  ['a\nb\nc', 'a\nT\nc', 'a\nM\nc', 'a\nT\nM\nc'],
  ['a\nb', 'a\nT', 'a', 'a\nT'],
  ['a\nb\nc', 'a\nc', 'a\nM\nc', 'a\nM\nc'],
  ['a\nb\nc', 'a\n\nc', 'a\nM\nc', 'a\n\nM\nc'],
  ['a\nb\nc', 'a\nT\nc', 'a\n\nc', 'a\nT\n\nc'],
  ['a', 'T', '', 'T'],
])('each choice gives its text: %j, %j, %j', async (base, theirs, mine, both) => {
  const [, page] = await clash(base, theirs, mine);
  for (const [choice, text] of Object.entries({ theirs, mine, both }))
    expect((await choose(page, { 'clash-0': choice, apply: '' })).field('content')).toBe(text);
});

test('a choice survives a preview and a refusal, and finds its place in an edited text', async () => {
  const [title, page] = await clash('a\nthe old cat\nz', 'a\nthe red cat\nz', 'a\nthe big cat\nz');
  expect([page.texts('del'), page.texts('ins')]).toEqual([['red'], ['big']]);
  const content = 'new\r\na\r\nthe big cat\r\nz';
  const previewed = await choose(page, { 'clash-0': 'theirs', content, preview: '' });
  expect(previewed.text('#article')).toContain('red');
  const refused = await choose(previewed, { summary: 'x'.repeat(501), save: '' });
  await choose(refused, { summary: '', save: '' });
  expect(await visitor.source(title)).toBe('new\na\nthe red cat\nz');
});

test('a choice does not drop what was typed at its place unasked', async () => {
  const [title, page] = await clash('a', 'T', 'M');
  const again = await choose(page, { 'clash-0': 'theirs', content: 'typed', save: '' });
  expect([again.status, again.texts('main td')]).toEqual([409, ['1', 'T', 'typed']]);
  await choose(again, { 'clash-0': 'both', save: '' });
  expect(await visitor.source(title)).toBe('T\ntyped');
});

test('more clashes than a form has fields are settled in rounds', async () => {
  const text = (word) =>
    Array.from({ length: 120 }, (_, i) => `${word(i) && `${word(i)} ${i}\n`}kept ${i}`).join('\n');
  const [title, first] = await clash(...['old', '', 'my'].map((word) => text(() => word)));
  const second = await choose(first, { 'clash-1': 'theirs', apply: '' });
  await choose(second, { 'clash-2': 'theirs', 'clash-rest': 'theirs', save: '' });
  expect(await visitor.source(title)).toBe(text((i) => (i === 1 || i === 52 || i >= 100 ? '' : 'my')));
});

test('damaged clashes are refused, and the text comes back', async () => {
  const [, page] = await clash('a', 'T', 'M');
  const answer = await choose(page, { clashes: 'x', 'clash-0': 'both', save: '' });
  expect([answer.status, answer.field('content')]).toEqual([400, 'M']);
});

test('the clash of an undo offers the same choices', async () => {
  for (const text of ['a', 'b', 'c']) await visitor.save('Undone', text);
  const date = (await visitor.revisions('Undone'))[1];
  await choose(await visitor.post('/site/undo-change', { article: 'Undone', date }), {
    'clash-0': 'both',
    save: '',
  });
  expect(await visitor.source('Undone')).toBe('c\na');
});

test('deleting lists the links, warns of a newer edit, follows a rename and can be taken back', async () => {
  await visitor.save('Doomed', 'First.');
  await visitor.save('Pointer', '_(Doomed)');
  const form = await visitor.get(address('/site/delete', { article: 'Doomed' }));
  expect(form.texts('.ui-titles a')).toEqual(['Pointer']);
  await visitor.save('Doomed', 'Second.');
  const warned = await visitor.submit(form, { summary: 'Stale' });
  expect([warned.status, warned.field('summary')]).toEqual([409, 'Stale']);
  expect(warned.text(ALERT)).toContain('Not deleted');
  await rename(visitor, 'Doomed', 'Moved');
  const gone = await visitor.follow(await visitor.submit(warned, { summary: 'Stale' }));
  expect([gone.status, gone.text('h1')]).toEqual([404, 'Moved']);
  await visitor.submit(gone, { article: 'Moved' });
  expect(await visitor.source('Moved')).toBe('Second.');
});

test('restoring passes over hidden text, and protection bars both deleting and restoring', async () => {
  const [moderator, article] = [await signIn(visitor, 'Mod'), 'Veiled'];
  await visitor.submit(await visitor.read(article), { article });
  expect(await visitor.source(article)).toBe('Good.');
  const [base] = await visitor.revisions(article);
  await moderator.post('/site/protect', { article });
  expect((await visitor.get(address('/site/delete', { article }))).status).toBe(403);
  expect((await visitor.post('/site/delete', { article, base })).status).toBe(403);
  await moderator.post('/site/delete', { article, base });
  expect((await moderator.read(article)).text()).toContain('Restore it');
  expect((await visitor.read(article)).text()).not.toContain('Restore it');
});
