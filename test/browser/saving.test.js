import { expect, test } from 'vitest';
import {
  answerQuestion,
  edit,
  eventually,
  logIn,
  press,
  retype,
  save,
  textBox,
  typeAtEnd,
  typedText,
  useSite,
} from './site.js';

const site = useSite({
  settings: { CLIKI_CAPTCHA: 'on' },
  prepare: async (wiki) => {
    await wiki.addUser('Ada');
    await wiki.addUser('Bob');
  },
});

async function signedIn(name = 'Ada') {
  const page = await site.open();
  await logIn(page, name);
  return page;
}

async function write(page, title, text) {
  await retype(await edit(page, title), text);
  await save(page);
}

const alert = (page, hasText) => page.getByRole('alert').filter({ hasText }).waitFor();

test('a wrong answer keeps the text and brings a new question', async () => {
  const page = await edit(await site.open(), 'Asked');
  await typeAtEnd(page, 'By a person.');
  await page.keyboard.press('Control+Enter');
  expect(await page.evaluate(() => document.activeElement.name)).toBe('answer');
  await page.keyboard.type('-1');
  await page.keyboard.press('Enter');
  await alert(page, 'That answer is wrong');
  await answerQuestion(page);
  await save(page);
  expect(await site.visitor.source('Asked')).toBe('By a person.');
});

test('a conflict shows both versions and merges the rest, which undo cannot take out again', async () => {
  const [ada, bob] = [await signedIn(), await signedIn('Bob')];
  await write(bob, 'Clash', 'one\n\ntwo\n\nthree');
  await retype(await edit(ada, 'Clash'), 'Ada\n\ntwo\n\nthree');
  await write(bob, 'Clash', 'Bob\n\ntwo\n\nthree, by Bob');

  await press(ada, 'Save');
  await alert(ada, 'one place clashes');
  expect(await ada.locator('.ui-conflict td').allTextContents()).toEqual(['1', 'Bob', 'Ada']);
  await textBox(ada).press('ControlOrMeta+z');
  expect(await typedText(ada)).toBe('Ada\n\ntwo\n\nthree, by Bob');
  await save(ada);
  expect(await site.visitor.source('Clash')).toBe('Ada\n\ntwo\n\nthree, by Bob');
});

test('a restored draft shows its clash again, with the choice that was made', async () => {
  const page = await signedIn();
  await write(page, 'Chosen', 'the old cat');
  await retype(await edit(page, 'Chosen'), 'the big cat');
  await write(await signedIn('Bob'), 'Chosen', 'the red cat');
  await press(page, 'Save');
  await page.getByRole('radio', { name: 'Both' }).check();
  await press(await edit(page, 'Chosen'), 'Restore the draft');
  await alert(page, 'one place clashes');
  await press(page, 'Apply to the text');
  await page.getByText('Your choices are in the text').waitFor();
  await save(page);
  expect(await site.visitor.source('Chosen')).toBe('the red cat\nthe big cat');
});

test('a visitor deletes an article and restores it, each past the captcha', async () => {
  await write(await signedIn(), 'Doomed', 'Worth keeping.');
  const page = await edit(await site.open(), 'Doomed');
  await page.getByRole('link', { name: 'Delete' }).click();
  await page.getByLabel('Reason').fill('Stale');
  await answerQuestion(page);
  await press(page, 'Delete');
  await press(page, 'Restore it');
  await answerQuestion(page);
  await press(page, 'Restore');
  await page.getByText('Worth keeping.').waitFor();
  expect(await site.visitor.source('Doomed')).toBe('Worth keeping.');
});

test.each(['at once', 'from its draft'])('the create form gets past a clash, %s', async (how) => {
  const page = await signedIn();
  const title = `Taken ${how}`;
  await write(page, title, 'Early.');
  await edit(page);
  await page.getByLabel('Title').fill(title);
  await retype(page, 'Mine.');
  await press(page, 'Save');
  await page.locator('.ui-conflict').waitFor();
  if (how === 'from its draft') await press(await edit(page), 'Restore the draft');
  await save(page);
  expect(await site.visitor.source(title)).toBe('Mine.');
});

const PROXY_PAGE = { contentType: 'text/html', body: '<h1 style="color: red">A proxy</h1>' };

test.each([
  ['the network is down', (route) => route.abort(), 'could not be reached.'],
  ['a proxy answers 502', (route) => route.fulfill({ status: 502, ...PROXY_PAGE }), '(error 502)'],
  ['a proxy answers with its own login page', (route) => route.fulfill(PROXY_PAGE), 'could not be reached.'],
])('when %s, the preview and the save say so and the text stays', async (title, answer, reason) => {
  const page = await edit(await signedIn(), title);
  await page.route(/\/site\/(preview|edit-article)$/, answer);
  await typeAtEnd(page, 'Precious.');
  await page.locator('.ui-preview .ui-error', { hasText: reason }).waitFor();
  await press(page, 'Save');
  await alert(page, reason);
  expect(await typedText(page)).toBe('Precious.');
  const otherTab = await edit(await page.context().newPage(), title);
  expect(await otherTab.locator('.ui-draft').textContent()).toContain('Precious.');

  await page.unrouteAll();
  await page.locator('#article', { hasText: 'Precious.' }).waitFor();
  expect(await page.locator('.ui-preview .ui-error').count()).toBe(0);
  await save(page);
  expect(await site.visitor.source(title)).toBe('Precious.');
});

test('the preview gives the reason for which the server refuses it', async () => {
  const page = await edit(await site.open(), 'Too long');
  await textBox(page).evaluate((box) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', 'A line of words.\n'.repeat(70_000));
    box.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  });
  expect(await page.locator('.ui-preview .ui-error').textContent()).toContain('at most 1 MiB');
});

test('while a save is on its way, the text is locked and is not sent twice', async () => {
  const page = await edit(await signedIn(), 'Slow');
  const held = [];
  await page.route('**/site/edit-article', (route) => held.push(route));
  await typeAtEnd(page, 'Once.');
  await page.keyboard.press('Control+Enter');
  await page.keyboard.press('Control+Enter');
  await page.keyboard.type('Lost?');
  await eventually(() => held.length).toBeGreaterThan(0);
  expect(await typedText(page)).toBe('Once.');
  await held[0].continue();
  await page.locator('#article-title').waitFor();
  expect(held).toHaveLength(1);
});

test('an ended login is reported, and the save works after logging in in another tab', async () => {
  const page = await edit(await signedIn(), 'Expired');
  await typeAtEnd(page, 'Signed.');
  await page.context().clearCookies();
  await press(page, 'Save');
  await alert(page, 'Your login has ended');
  await logIn(await page.context().newPage(), 'Ada');
  await answerQuestion(page);
  await save(page);
  expect(await page.locator('.ui-foot').textContent()).toContain('by Ada');
});

test('"Back" after a save shows the saved text, ready for another edit', async () => {
  const page = await signedIn();
  await write(page, 'Again', 'First.');
  await page.goBack({ waitUntil: 'commit' });
  await page.locator('.cm-content', { hasText: 'First.' }).waitFor();
  await retype(page, 'Second.');
  await save(page);
  expect(await site.visitor.source('Again')).toBe('Second.');
});

test('logging in, drafts and saving work over plain http under a host name', async () => {
  const page = await site.openOnLan();
  await logIn(page, 'Ada');
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await typeAtEnd(await edit(page, 'On the LAN'), 'No TLS here.');
  await page.reload();
  await press(page, 'Restore the draft');
  await save(page);
  expect(await site.visitor.source('On the LAN')).toBe('No TLS here.');
});
