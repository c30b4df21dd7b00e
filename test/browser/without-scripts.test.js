import { expect, test } from 'vitest';
import { answerQuestion, edit, press, save, textBox, typedText, useSite } from './site.js';

const site = useSite({ settings: { CLIKI_CAPTCHA: 'on' } });

const follow = (page, name) => page.getByRole('link', { name, exact: true }).click();

test('without JavaScript an article is created, found, edited, previewed, compared and undone', async () => {
  const page = await edit(await site.open({ javaScriptEnabled: false }));
  await page.getByLabel('Title').fill('Quicklisp');
  await textBox(page).fill('A library manager.');
  await answerQuestion(page);
  await save(page);

  await page.getByRole('searchbox').fill('manager');
  await press(page, 'Search');
  await follow(page, 'Quicklisp');
  await follow(page, 'Edit');
  await textBox(page).fill('A library installer. _H(nonesuch)');
  await press(page, 'Preview');
  expect(await page.locator('.ui-warnings').textContent()).toContain('Line 1');
  expect(await page.locator('#article').textContent()).toContain('A library installer.');
  await press(page, 'Show changes');
  expect(await page.locator('del').textContent()).toContain('manager');
  expect(await typedText(page)).toBe('A library installer. _H(nonesuch)');
  await answerQuestion(page);
  await save(page);

  await follow(page, 'History');
  await press(page, 'Compare the selected revisions');
  expect(await page.locator('ins').first().textContent()).toContain('installer');
  await press(page, 'Undo this change');
  await answerQuestion(page);
  await press(page, 'Undo');
  await page.waitForURL(/\/site\/history/);
  expect(await site.visitor.source('Quicklisp')).toBe('A library manager.');
});
