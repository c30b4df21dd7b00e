import { expect, test } from 'vitest';
import { edit, eventually, useSite } from './site.js';

const HEBREW = 'המהדר SBCL מהיר מאוד!';

const site = useSite({
  prepare: (wiki) =>
    wiki.load([
      { title: HEBREW, content: `${HEBREW}\n\nFast!\n<h2>${HEBREW}</h2>` },
      { title: 'Folded', content: '<details><summary>More</summary><p>Inside</p></details>' },
    ]),
});

/** Whether the last sign of an element's text is drawn to the left of the first. */
function runsLeft(element) {
  const leftOf = (node, offset) => {
    const range = new Range();
    range.setStart(node, offset);
    range.setEnd(node, offset + 1);
    return range.getBoundingClientRect().left;
  };
  const { firstChild: first, lastChild: last } = element;
  return leftOf(last, last.data.trimEnd().length - 1) < leftOf(first, 0);
}

test('the title, each paragraph and each line of the editor run in their own direction', async () => {
  const page = await site.open();
  await page.goto(`/${encodeURIComponent(HEBREW)}`);
  expect(await page.locator('#article-title').evaluate(runsLeft)).toBe(true);
  expect(await page.locator('#article p').first().evaluate(runsLeft)).toBe(true);
  expect(await page.locator('#article p').last().evaluate(runsLeft)).toBe(false);

  await edit(page, HEBREW);
  const directions = (lines) => lines.map((line) => getComputedStyle(line).direction);
  await eventually(() => page.locator('.cm-line').evaluateAll(directions)).toEqual([
    'rtl',
    'ltr',
    'ltr',
    'rtl',
  ]);
});

test('a closed <details> is printed whole, without scripts', async () => {
  const page = await site.open({ javaScriptEnabled: false });
  await page.goto('/Folded');
  const height = async () => (await page.locator('#article details').boundingBox()).height;
  const summaryHeight = async () => (await page.locator('#article summary').boundingBox()).height;
  expect(await height()).toBe(await summaryHeight());
  await page.emulateMedia({ media: 'print' });
  expect(await height()).toBeGreaterThan(1.9 * (await summaryHeight()));
});
