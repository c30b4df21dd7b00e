import { expect, test } from 'vitest';
import { advanceClock, withSiteInProcess } from '../support/in-process.js';
import { ALERT, answerTo, rename, revisionPath } from '../support/pages.js';
import { account, signIn, times } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const dump = [
  account('Ada'),
  ...['Undone', 'Restored', 'Renamed'].flatMap((title) =>
    times(2, (i) => ({ title, content: `Text ${i}`, number: 3.8e9 + i })),
  ),
];
let visitor;
withSiteInProcess({ settings: { captcha: true }, dump }, (started) => (visitor = started));

const save = (form, fields) =>
  visitor.submit(form, { content: 'My work.', answer: answerTo(form), save: '', ...fields });

function expectRefusal(page, cause) {
  expect([page.status, page.field('content'), page.text(ALERT)]).toEqual([
    403,
    'My work.',
    expect.stringContaining(cause),
  ]);
}

test('every kind of question takes its right answer', async () => {
  const operators = new Set();
  for (let i = 0; operators.size < 5; i++) {
    const form = await visitor.editor(`Answered ${i}`);
    operators.add(form.text('label:has([name="answer"]) code').split(' ')[0]);
    expect((await save(form, { answer: ` ${answerTo(form)} ` })).status).toBe(303);
  }
});

test('a script that sends no answer gets the form, with a question', async () => {
  const page = await visitor.post('/site/edit-article', { title: 'Scripted', content: 'My work.', save: '' });
  expectRefusal(page, 'answer the question');
  expect((await save(page)).status).toBe(303);
});

test('a wrong answer uses the question up, and brings another', async () => {
  const form = await visitor.editor('Wrong');
  const page = await save(form, { answer: '1000' });
  expectRefusal(page, 'wrong');
  expect(page.field('answer')).toBe('');
  expectRefusal(await save(form), 'answered before');
  expect((await save(page)).status).toBe(303);
});

test('an answer is good once, even when sent many times at once', async () => {
  const form = await visitor.editor('Replayed');
  const answers = await Promise.all(times(5, (i) => save(form, { title: `Replayed ${i}` })));
  expect(answers.map(({ status }) => status).sort()).toEqual([303, 403, 403, 403, 403]);
});

test('a preview, a look at the changes and a refused title keep the question and its answer', async () => {
  const form = await visitor.editor('Previewed');
  let page = await visitor.submit(form, { content: 'My work.', answer: answerTo(form), preview: '' });
  page = await visitor.submit(page, { changes: '' });
  page = await visitor.submit(page, { title: 'site/x', save: '' });
  expect(page.field('question')).toBe(form.field('question'));
  expect((await visitor.submit(page, { title: 'Previewed', save: '' })).status).toBe(303);
});

test('a question expires, and its time cannot be changed', async () => {
  const form = await visitor.editor('Late');
  const extended = form.field('question').replace(/\.\d+\./, '.9999999999999.');
  expectRefusal(await save(form, { question: extended }), 'expired');
  advanceClock(6 * 3_600 + 1);
  const page = await save(form);
  expectRefusal(page, 'expired');
  expect((await save(page)).status).toBe(303);
});

test('a filled trap refuses a right answer, and comes back empty', async () => {
  const page = await save(await visitor.editor('Trapped'), { website: 'http://example.org' });
  expectRefusal(page, 'stay empty');
  expect((await visitor.submit(page, { save: '' })).status).toBe(303);
});

test.each([
  ['Undone', async () => visitor.submit(await visitor.history('Undone'), { undo: 'undo' })],
  [
    'Restored',
    async () => visitor.submit(await visitor.get(revisionPath('Restored', 3.8e9)), { date: 3.8e9 }),
  ],
  ['Renamed', () => rename(visitor, 'Renamed', 'Other')],
])('an article is %s by an anonymous editor only with an answer', async (title, attempt) => {
  const wrong = await visitor.submit(await attempt(), { answer: '1000' });
  expect([wrong.status, (await visitor.revisions(title)).length]).toEqual([403, 2]);
  await visitor.submit(wrong, { answer: answerTo(wrong) });
  expect(await visitor.revisions(title)).toHaveLength(3);
});

test('registering needs an answer', async () => {
  const newcomer = visitor.another();
  const page = await newcomer.post('/site/do-register', { name: 'Bob', password: PASSWORD });
  expect(page.status).toBe(403);
  expect((await newcomer.submit(page, { password: PASSWORD, answer: answerTo(page) })).status).toBe(303);
});

test('one who is signed in is asked nothing', async () => {
  const member = await signIn(visitor, 'Ada');
  expect((await member.editor('Trusted')).all('[name="answer"]')).toEqual([]);
  expect((await member.save('Trusted', 'Text.')).status).toBe(200);
});
