import { expect, test } from 'vitest';
import { png } from '../support/files.js';
import { times } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';
import { eventually, faultsOf, press, useSite } from './site.js';

const NAME = 'The Wiki of the Worshipful Company of Parenthesis Matchers and Allied Trades';
const SMALL_PHONE = { viewport: { width: 375, height: 667 } };
const LONG = times(30, (i) => `<h2>Part ${i}</h2>${'Words and more words. '.repeat(60)}`).join('\n');

const site = useSite({
  prepare: (wiki) =>
    wiki.load([
      { title: 'Long', content: `It starts here, with _(Short).\n${LONG}`, date: '2020-01-01T23:30:00Z' },
      { title: 'Short', content: 'A short article. It has a second sentence.' },
      { title: 'C++ & co', content: 'Signs. <img src="/favicon.ico" alt="Icon">' },
      { title: 'Plain', content: '<a href="/C++%20&amp;%20co">A link in HTML</a>' },
    ]),
});

const backgroundOf = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

test('a wiki is set up from the browser alone, and its long name leaves the text near the top', async () => {
  const page = await site.open(SMALL_PHONE);
  await page.goto(/\/site\/setup\S+/.exec(site.visitor.server.printed.stderr)[0]);
  expect(await faultsOf(page)).toEqual([]);
  await page.getByLabel('Your name').fill('Ada');
  await page.getByLabel('Password').fill(PASSWORD);
  await press(page, 'Make the account');
  await page.locator('main [name="name"]').waitFor();
  await page.waitForURL(/settings/);
  await page.locator('main [name="name"]').fill(NAME);
  await page
    .getByLabel('Logo')
    .setInputFiles({ name: 'logo.png', mimeType: 'image/png', buffer: await png(400, 200) });
  await page.locator('[name="footer"]').fill(`<pre>${'wide '.repeat(60)}</pre>`);
  const icon = page.locator('[name="icon"]');
  await icon.setInputFiles({ name: 'icon.png', mimeType: 'image/png', buffer: Buffer.alloc(8_000_000) });
  expect(await icon.evaluate((input) => input.validationMessage)).toContain('8 MB together');
  await icon.setInputFiles([]);
  await page.getByLabel('Who may edit').selectOption('accounts');
  await press(page, 'Save the settings');
  await page.getByAltText('The present logo').waitFor();

  // Somebody who must log in to edit gets the most controls.
  await page.context().clearCookies();
  for (const path of ['/', '/Long']) {
    await page.goto(path);
    expect(await page.locator('header img').evaluate((logo) => logo.naturalWidth)).toBeGreaterThan(0);
    expect((await page.locator('#article').boundingBox()).y, path).toBeLessThan(200);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(375);
  }
});

test('on a phone, contents, search and Edit are in view deep in a long article', async () => {
  const page = await site.open(SMALL_PHONE);
  await page.goto('/Long#part-20');
  for (const control of ['.ui-contents summary', '.ui-search input', '.ui-edit']) {
    const { y, height } = await page.locator(control).boundingBox();
    expect([y >= 0, y + height <= 667], control).toEqual([true, true]);
  }
});

test('on a phone, a tap beside the open menu closes it and presses nothing', async () => {
  const page = await site.open({ ...SMALL_PHONE, javaScriptEnabled: false });
  await page.goto('/Short');
  const { x, y } = await page.locator('.ui-actions summary').boundingBox();
  await page.getByRole('button', { name: 'Menu', exact: true }).click();
  await page.mouse.click(x + 5, y + 5);
  expect(await page.locator(':popover-open, .ui-menu[open]').count()).toBe(0);
});

test('pictures get a light ground in the chosen dark theme', async () => {
  const page = await site.open({ colorScheme: 'light' });
  await page.goto('/C%2B%2B%20%26%20co');
  const ground = () => page.getByAltText('Icon').evaluate((image) => getComputedStyle(image).backgroundColor);
  expect(await ground()).toBe('rgba(0, 0, 0, 0)');
  await page.getByLabel('Theme').selectOption('Dark');
  expect(await ground()).toBe('rgb(233, 231, 226)');
});

test("the chosen theme wins over the system's, on later pages too", async () => {
  const page = await site.open({ colorScheme: 'dark' });
  await page.goto('/Short');
  const dark = await backgroundOf(page);
  await page.getByLabel('Theme').selectOption('Light');
  const light = await backgroundOf(page);
  expect(light).not.toBe(dark);
  await page.goto('/Long');
  expect(await backgroundOf(page)).toBe(light);
  await page.getByLabel('Theme').selectOption('System');
  expect(await backgroundOf(page)).toBe(dark);
});

test('the slash goes to search, and is a slash once there', async () => {
  const page = await site.open();
  await page.goto('/Short');
  await page.keyboard.type('/a/b');
  expect(await page.locator('.ui-search input').inputValue()).toBe('a/b');
});

test("pointing at a link shows its article's summary, until Escape", async () => {
  const page = await site.open();
  await page.goto('/Long');
  await page.locator('#article a.internal').hover();
  expect(await page.getByRole('tooltip').innerText()).toBe('Short\nA short article');
  await page.keyboard.press('Escape');
  await eventually(() => page.getByRole('tooltip').count()).toBe(0);
  await page.goto('/Plain');
  await page.locator('#article a').focus();
  expect(await page.getByRole('tooltip').innerText()).toBe('C++ & co\nSigns');
});

test("times are in the reader's zone", async () => {
  const page = await site.open({ timezoneId: 'Asia/Tokyo' });
  await page.goto('/Long');
  expect(await page.locator('.ui-foot time').textContent()).toBe('2 Jan 2020, 08:30');
});
