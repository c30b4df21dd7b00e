import { expect, test } from 'vitest';
import { edit, eventually, press, retype, save, typeAtEnd, typedText, useSite } from './site.js';

const site = useSite();

const offers = (page) => page.locator('.ui-draft-excerpt').allTextContents();
const newTab = (page) => page.context().newPage();

/** Types, waits until the draft is kept, and ends the tab without warning. Resolves to a new tab. */
async function abandon(page, text) {
  await retype(page, text);
  await eventually(() => page.evaluate(() => Object.values(localStorage).join())).toContain(
    JSON.stringify(text),
  );
  const next = await newTab(page);
  await page.close();
  return next;
}

test('a draft survives a closed tab with its summary, and is gone once saved', async () => {
  let page = await edit(await site.open(), 'Kept');
  await page.getByLabel('Summary').fill('Half done');
  page = await abandon(page, 'Some words.');
  expect(await offers(await edit(page, 'Sandbox'))).toEqual([]);
  await press(await edit(page, 'KEPT'), 'Restore the draft');
  expect([await typedText(page), await page.getByLabel('Summary').inputValue()]).toEqual([
    'Some words.',
    'Half done',
  ]);
  await save(page);
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});

test('a draft stays on offer until it is discarded', async () => {
  const page = await abandon(await edit(await site.open(), 'Dropped'), 'Second thoughts.');
  await typeAtEnd(await edit(page, 'Dropped'), 'Something else.');
  await save(page);
  expect(await offers(await edit(page, 'Dropped'))).toEqual(['Second thoughts.']);
  await press(page, 'Discard it');
  expect(await offers(await edit(page, 'Dropped'))).toEqual([]);
});

test('a draft of an older revision is merged with the newer text', async () => {
  await site.visitor.save('Moving', 'one\n\ntwo\n\nthree');
  const page = await abandon(await edit(await site.open(), 'Moving'), 'mine\n\ntwo\n\nthree');
  await site.visitor.save('Moving', 'one\n\ntwo\n\ntheirs');
  await edit(page, 'Moving');
  expect(await page.locator('.ui-draft').textContent()).toContain('The article has changed since');
  await press(page, 'Restore the draft');
  await save(page);
  expect(await page.getByRole('status').textContent()).toContain('merged');
  expect(await site.visitor.source('Moving')).toBe('mine\n\ntwo\n\ntheirs');
});

test("two tabs keep a draft each, and saving one leaves the other's", async () => {
  const first = await edit(await site.open(), 'Twice');
  const second = await edit(await newTab(first), 'Twice');
  await typeAtEnd(first, 'First tab.');
  const third = await abandon(second, 'Second tab.');
  await save(first);
  expect(await offers(await edit(third, 'Twice'))).toEqual(['Second tab.']);
});

test('restoring a draft puts what was typed meanwhile on offer', async () => {
  const page = await abandon(await edit(await site.open(), 'Swapped'), 'Earlier.');
  await typeAtEnd(await edit(page, 'Swapped'), 'Later.');
  await press(page, 'Restore the draft');
  expect([await typedText(page), await offers(page)]).toEqual(['Earlier.', ['Later.']]);
});

test('a draft from the create form comes back there with its title, and under that title too', async () => {
  let page = await edit(await site.open());
  await page.getByLabel('Title').fill('Unborn');
  page = await abandon(page, 'Not yet.');
  expect(await offers(await edit(page, 'Unborn'))).toEqual(['Not yet.']);
  await press(await edit(page), 'Restore the draft');
  await save(page);
  expect(await site.visitor.source('Unborn')).toBe('Not yet.');
});

test('a draft follows its article through a rename', async () => {
  await site.visitor.save('Old name', 'Text.');
  const page = await abandon(await edit(await site.open(), 'Old name'), 'Better text.');
  await page.goto('/Old%20name');
  await page.getByText('More', { exact: true }).click();
  await page.getByRole('link', { name: 'Rename' }).click();
  await page.getByLabel('New title').fill('New name');
  await press(page, 'Rename');
  await page.waitForURL('/New%20name');
  await press(await edit(page, 'New name'), 'Restore the draft');
  await save(page);
  expect(await site.visitor.source('New name')).toBe('Better text.');
});

test('a draft whose text was saved after all is not offered', async () => {
  const page = await abandon(await edit(await site.open(), 'Arrived'), 'It got through.');
  await site.visitor.save('Arrived', 'It got through.');
  expect(await offers(await edit(page, 'Arrived'))).toEqual([]);
});

test('leaving at once and coming back loses nothing, and overwrites nobody', async () => {
  await site.visitor.save('Left', 'one\n\ntwo\n\nthree');
  const page = await edit(await site.open(), 'Left');
  await press(page, 'Plain box');
  await retype(page, 'mine\n\ntwo\n\nthree');
  await page.getByRole('link', { name: 'Cancel' }).click();
  await page.locator('#article-title').waitFor();
  await site.visitor.save('Left', 'one\n\ntwo\n\ntheirs');
  await page.goBack();
  expect(await typedText(page)).not.toContain('mine');
  await press(page, 'Restore the draft');
  await save(page);
  expect(await site.visitor.source('Left')).toBe('mine\n\ntwo\n\ntheirs');
});

test('a text that the browser puts back after a reload, as Firefox does, gives way to its draft', async () => {
  await site.visitor.save('Reloaded', 'one\n\ntwo\n\nthree');
  const page = await edit(await site.open(), 'Reloaded');
  const typed = 'mine\n\ntwo\n\nthree';
  await retype(page, typed);
  await site.visitor.save('Reloaded', 'one\n\ntwo\n\ntheirs');
  await page.addInitScript((text) => {
    const putBack = () => document.querySelector('textarea')?.setRangeText(text, 0, 100);
    document.addEventListener('readystatechange', putBack, { once: true });
  }, typed);
  await page.reload();
  expect(await typedText(page)).toBe('one\n\ntwo\n\ntheirs');
  await press(page, 'Restore the draft');
  await save(page);
  expect(await site.visitor.source('Reloaded')).toBe('mine\n\ntwo\n\ntheirs');
});

function fillStorage() {
  for (let size = 1 << 22, key = 0; size >= 1;) {
    try {
      localStorage.setItem(`filler ${key++}`, 'x'.repeat(size));
    } catch {
      size >>= 1;
    }
  }
}

function blockStorage() {
  Object.defineProperty(window, 'localStorage', {
    get() {
      throw new DOMException('Access is denied.', 'SecurityError');
    },
  });
}

test.each([
  ['full', fillStorage],
  ['blocked', blockStorage],
])('when storage is %s, the editor says so, asks before leaving, and still saves', async (title, spoil) => {
  const page = await site.open();
  await page.addInitScript(spoil);
  await typeAtEnd(await edit(page, title), 'Unprotected.');
  await page.getByText('No draft is kept').waitFor();
  const asked = page.waitForEvent('dialog').then(async (dialog) => (await dialog.dismiss(), dialog.type()));
  await page.getByRole('link', { name: 'Cancel' }).click({ noWaitAfter: true });
  expect(await asked).toBe('beforeunload');
  await save(page);
  expect(await site.visitor.source(title)).toBe('Unprotected.');
});
