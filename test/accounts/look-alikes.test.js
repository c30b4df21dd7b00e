import { expect, test } from 'vitest';
import { ALERT } from '../support/pages.js';
import { account, articles, withSite } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const PERSIAN = 'می\u200cخواهم';
const dump = [
  ...['root', 'admin', 'Bill'].map((name) => account(name)),
  { title: 'SBCL', content: 'Old.', author: 'Old Timer' },
  ...articles({
    [PERSIAN]: 'Text.',
    Twin: 'One.',
    'Twin\u200d': 'Two.',
    'Hid\u{e0100}den': 'Text.',
    Other: 'Text.',
  }),
];
let visitor, wiki;
withSite({ dump }, (...started) => ([visitor, wiki] = started));
const register = (name) => visitor.another().post('/site/do-register', { name, password: PASSWORD });

test.each([
  ...[
    'root\u200d',
    'ro\ufe0fot',
    'r\u043e\u043et',
    'ｒｏｏｔ',
    'r o o t',
    'R00T',
    'root\u3164',
    'adrnin',
    '\u0391D\u039cIN',
  ],
  ...['BiII', 'Old Timer', 'oldtimer', 'cliki-s\u0435rver', 'Theoperator'],
])('the name %j is refused', async (name) => {
  const page = await register(name);
  expect([page.status, page.text(ALERT)]).toEqual([409, expect.stringContaining('looks')]);
});

test("names that come later are guarded too, and the operator may give an author's name but not a look-alike", async () => {
  expect((await register('roots')).status).toBe(303);
  await wiki.load([{ title: 'Late', content: 'Text.', author: 'Latecomer' }]);
  for (const name of ['r00ts', 'latecomer']) expect((await register(name)).status).toBe(409);
  await wiki.addUser('Latecomer');
  await expect(wiki.addUser('r00t')).rejects.toThrow();
});

const create = (title) => visitor.post('/site/edit-article', { title, content: 'New.', save: '' });

test.each([
  ...['SB\u200dCL', 'sbcl\ufe0f', 'SBCL \u3164', 'Hidden', 'Hi\u034fdden', PERSIAN.replace('\u200c', '')].map(
    (title) => [title, 409],
  ),
  ['\u200d\u3164', 400],
])('the title %j gets %i, whether created or renamed to', async (title, status) => {
  const page = await create(title);
  expect([page.status, page.field('content')]).toEqual([status, 'New.']);
  expect((await visitor.post('/site/rename', { article: 'Other', 'new-title': title })).status).toBe(status);
});

test('stored twins can be edited, joiners are fine in themselves, and an article may drop its own', async () => {
  for (const title of ['Twin', 'Twin\u200d', '👩\u200d💻']) expect((await create(title)).status).toBe(303);
  expect(
    (await visitor.post('/site/rename', { article: 'Hid\u{e0100}den', 'new-title': 'Hidden' })).status,
  ).toBe(303);
});
