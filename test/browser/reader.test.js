import { expect, test } from 'vitest';
import { edit, eventually, PHONE, press, textBox, typedText, useSite } from './site.js';

const CODE = '(defun f (x)\n  (list #\\( ")" (car x)))';
const sections = ['One', 'Two', 'Три', 'Four'].map((name) => `<h2>${name}</h2>${'Text.\n\n'.repeat(40)}`);

const site = useSite({
  prepare: (wiki) =>
    wiki.load([
      { title: 'Code', content: `<code lang="lisp">${CODE}</code><pre>${'wide '.repeat(60)}</pre>` },
      { title: 'Sections', content: sections.join('') },
      { title: 'TCP/IP', content: 'A protocol.' },
      { title: 'TCP? 100%', content: 'A question about a protocol.' },
    ]),
});

async function read(path, options) {
  const page = await site.open(options);
  await page.goto(path);
  return page;
}

async function suggest(page, typed) {
  await page.getByRole('search').getByRole('combobox').fill(typed);
  await page.getByRole('listbox').getByRole('option').first().waitFor();
}

test('the search box suggests titles, and the arrow keys and Enter open one', async () => {
  const page = await read('/');
  await suggest(page, 'tcp');
  const titles = await page.getByRole('listbox').getByRole('option').allTextContents();
  expect(titles.toSorted()).toEqual(['TCP/IP', 'TCP? 100%']);
  for (let steps = titles.indexOf('TCP? 100%'); steps >= 0; steps--) await page.keyboard.press('ArrowDown');
  const chosen = await page.getByRole('listbox').getByRole('option', { selected: true }).getAttribute('id');
  expect(await page.getByRole('search').getByRole('combobox').getAttribute('aria-activedescendant')).toBe(
    chosen,
  );
  await page.keyboard.press('Enter');
  await page.locator('#article-title', { hasText: 'TCP? 100%' }).waitFor();
});

test('a suggestion can be clicked', async () => {
  const page = await read('/');
  await suggest(page, 'tcp');
  await page.getByRole('option', { name: 'TCP/IP' }).click();
  await page.waitForURL('/TCP%2FIP');
});

test('Escape closes the suggestions, and Enter then searches for what was typed', async () => {
  const page = await read('/');
  await suggest(page, 'tcp');
  for (const key of ['ArrowUp', 'Escape']) await page.keyboard.press(key);
  expect(await page.getByRole('search').getByRole('combobox').getAttribute('aria-expanded')).toBe('false');
  await page.keyboard.press('Enter');
  await page.waitForURL('/site/search?query=tcp');
  expect(await page.locator('.ui-results li').count()).toBe(2);
});

test.each([
  ['in a secure context', () => site.open()],
  ['over plain http', () => site.openOnLan()],
])('the copy button copies exactly the code %s', async (_, open) => {
  const page = await open();
  await page.goto('/Code');
  await page.getByRole('button', { name: 'Copy' }).first().press('Enter');
  await page.getByRole('button', { name: 'Copied' }).waitFor();
  await press(await edit(page), 'Plain box');
  await textBox(page).press('ControlOrMeta+v');
  expect(await typedText(page)).toBe(CODE);
});

test('the parenthesis under the pointer is lit with its partner, past strings and characters', async () => {
  const page = await read('/Code');
  const parentheses = page.locator('pre [class^="paren-"]');
  const lit = () =>
    parentheses.evaluateAll((all) => all.flatMap((span, at) => (span.matches('.ui-lit') ? at : [])));
  await parentheses.nth(3).hover();
  expect(await lit()).toEqual([3, 6]);
  await parentheses.nth(7).hover();
  expect(await lit()).toEqual([0, 7]);
  await page.locator('h1').hover();
  expect(await lit()).toEqual([]);
});

test('only code that is too wide is a stop for Tab, and it scrolls by keyboard', async () => {
  const page = await read('/Code');
  const wide = page.locator('pre[tabindex="0"]');
  expect(await wide.textContent()).toContain('wide');
  await wide.press('ArrowRight');
  await eventually(() => wide.evaluate((block) => block.scrollLeft)).toBeGreaterThan(0);
});

test('a heading links to itself, and the contents beside the text mark it', async () => {
  const page = await read('/Sections');
  await page.getByRole('heading', { name: 'Три' }).getByLabel('Link to this section').press('Enter');
  await eventually(() => page.locator(':target').textContent()).toMatch(/^Три +$/);
  await eventually(() => page.locator('.ui-contents [aria-current]:visible').allTextContents()).toEqual([
    'Три',
  ]);
});

test('on a phone the contents are folded until they are asked for', async () => {
  const page = await read('/Sections', PHONE);
  const link = page.getByRole('link', { name: 'Four', exact: true });
  expect(await link.isVisible()).toBe(false);
  await page.locator('.ui-contents summary').click();
  await link.click();
  await page.waitForURL('/Sections#four');
});

test('in print an article is dark on white, without controls, and its wide code wraps', async () => {
  const page = await read('/Code', { colorScheme: 'dark' });
  await page.emulateMedia({ media: 'print' });
  expect(await page.locator(':is(nav, button, input):visible').count()).toBe(0);
  const printed = await page.locator('pre:not(.code)').evaluate((block) => ({
    color: getComputedStyle(block).color,
    cutOff: block.scrollWidth > block.clientWidth,
  }));
  expect(printed).toEqual({ color: 'rgb(0, 0, 0)', cutOff: false });
});

test('an article page loads under 25 KB of compressed script and style', async () => {
  const page = await read('/Code');
  const files = await page.evaluate(() =>
    performance.getEntriesByType('resource').map((entry) => entry.toJSON()),
  );
  const assets = files.filter(({ name }) => /\.(css|js)$/.test(name));
  expect(assets).toHaveLength(3);
  expect(assets.reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0)).toBeLessThan(25_000);
});
