import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { advanceClock, serveInProcess, withSiteInProcess } from '../support/in-process.js';
import { ALERT, answerTo, comparisonPath, undoLatest } from '../support/pages.js';
import { account, from, signIn, times } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

/** Too long to be anybody's password, and so refused without the cost of hashing. */
const WRONG = 'x'.repeat(1_001);
const dump = [
  ...['Ada', 'Bob', 'Eve'].map((name) => account(name)),
  { title: 'Page', content: 'Text.', number: 3.8e9 },
];
// No account has an address, so nothing is ever sent.
const mail = { url: 'smtp://mail.invalid', from: 'wiki@example.org' };
let visitor, wiki;
withSiteInProcess({ settings: { rateLimit: true, mail }, dump }, (...started) => ([visitor, wiki] = started));
beforeEach(() => advanceClock(0));

let addresses = 0;
const stranger = () => visitor.another(from(`192.0.2.${++addresses}`));
const save = (editor) => editor.post('/site/edit-article', { title: 'Page', content: 'Text.', save: '' });

async function exhaust(count, act) {
  for (let i = 0; i < count; i++) expect((await act(i)).status, `request ${i + 1}`).not.toBe(429);
}

test.each([
  ['saves', 60, 60, save],
  ['previews', 240, 60, (who) => who.post('/site/preview', { content: 'Text.' })],
  ['searches', 120, 60, (who) => who.get('/site/search?query=text')],
  ['suggestions', 600, 60, (who) => who.get('/site/suggest?query=p')],
  ['comparisons', 120, 60, (who) => who.get(comparisonPath('Page', 3.8e9, 3.8e9))],
  ['failed logins', 10, 300, (who, i) => who.logIn(`Guess ${i}`, WRONG)],
  ['reset mails', 5, 3_600, (who, i) => who.post('/site/login', { name: `Guess ${i}`, 'reset-pw': '' })],
  [
    'registrations',
    10,
    3_600,
    (who, i) => who.post('/site/do-register', { name: `New ${i}`, password: PASSWORD }),
  ],
])('%s from one address are limited to %i in %i seconds', async (activity, count, seconds, act) => {
  const busy = stranger();
  await exhaust(count, (i) => act(busy, i));
  const page = await act(busy, 'more');
  expect([page.status, page.headers['retry-after']]).toEqual([429, String(seconds)]);
  expect(page.text(ALERT)).toContain(`Too many ${activity}: the limit is ${count}`);
  expect((await busy.read('Page')).status).toBe(200);

  expect((await act(stranger(), 'other')).status).not.toBe(429);
  advanceClock(seconds);
  expect((await act(busy, 'later')).status).not.toBe(429);
});

test("an account's saves count together from all addresses, and a limited save gives the text back", async () => {
  const { cookies } = await signIn(visitor, 'Ada');
  const roaming = () => Object.assign(stranger(), { cookies });
  await exhaust(60, () => save(roaming()));
  const page = await save(roaming());
  expect([page.status, page.field('content')]).toEqual([429, 'Text.']);
  expect((await undoLatest(roaming(), 'Page')).status).toBe(429);
});

test('ten wrong passwords for one account slow the right one too, from wherever they came', async () => {
  await exhaust(10, (i) => stranger().logIn(i % 2 ? 'BOB' : 'bob ', WRONG));
  expect((await stranger().logIn('Bob', PASSWORD)).status).toBe(429);
});

test('a login that succeeds takes back the failures for its own name, and no others', async () => {
  const member = stranger();
  await exhaust(9, (i) => member.logIn(i < 4 ? 'Eve' : `Victim ${i}`, WRONG));
  expect((await member.logIn('Eve', PASSWORD)).status).toBe(303);
  // With its device cookie, the browser would have a count to itself.
  member.cookies.clear();
  await exhaust(5, () => member.logIn('Eve', WRONG));
  expect((await member.logIn('Eve', WRONG)).status).toBe(429);
});

test('guesses sent all at once from one IPv6 network are limited too', async () => {
  const answers = await Promise.all(
    times(20, (i) => visitor.another(from(`2001:db8:0:1::${i}`)).logIn(`Name ${i}`, WRONG)),
  );
  expect(answers.filter(({ status }) => status === 429)).toHaveLength(10);
});

test("a good login does not take other addresses' failures off its own address's count", async () => {
  advanceClock(300);
  const guesser = stranger();
  await exhaust(9, (i) => guesser.logIn(`Victim ${i}`, WRONG));
  await exhaust(8, () => stranger().logIn('Eve', WRONG));
  expect((await guesser.logIn('Eve', PASSWORD)).status).toBe(303);
  expect((await guesser.logIn('Victim', WRONG)).status).toBe(403);
  expect((await guesser.logIn('Victim', WRONG)).status).toBe(429);
});

test("wrong answers and taken names do not use up the hour's registrations", async () => {
  const asking = await serveInProcess(wiki, { rateLimit: true, captcha: true });
  onTestFinished(asking.close);
  const newcomer = asking.another(from('198.51.100.7'));
  let page = await newcomer.get('/site/register');
  const send = (name, answer) => newcomer.submit(page, { name, password: PASSWORD, answer });
  for (let i = 0; i < 10; i++) {
    expect((await send('Ada', answerTo(page))).status).toBe(409);
    page = await send('Persistent', '1000');
    expect(page.status).toBe(403);
  }
  expect((await send('Persistent', answerTo(page))).status).toBe(303);
});

test('strangers cannot lock out a browser that has logged in before, which has ten tries of its own', async () => {
  const [known, other] = [stranger(), stranger()];
  advanceClock(900);
  for (const name of ['Ada', 'Eve']) await known.logIn(name, PASSWORD);
  await known.post('/site/logout');
  await other.logIn('Eve', PASSWORD);
  await exhaust(10, () => stranger().logIn('Ada', WRONG));
  expect((await other.logIn('Ada', PASSWORD)).status).toBe(429);
  expect((await known.logIn('ada', PASSWORD)).status).toBe(303);
  await exhaust(10, () => known.logIn('Ada', WRONG));
  expect((await known.logIn('Ada', PASSWORD)).status).toBe(429);
});
