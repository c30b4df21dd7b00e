import { expect, test } from 'vitest';
import { eventually, press, retype, save, useSite } from './site.js';

const site = useSite();

test('a section is edited from its heading, through a draft and a clash', async () => {
  const above = `<h2>One</h2>\n${'Filler.\n\n'.repeat(60)}`;
  await site.visitor.save('Long', `${above}<h2>Two</h2>\nTpyo.`);
  const page = await site.open();
  const editTwo = () => page.getByRole('link', { name: 'Edit section: Two' }).click();
  await page.goto('/Long');
  await editTwo();
  await retype(page, '<h2>Two</h2>\nTypo.');
  await page.getByRole('link', { name: 'Edit the whole article' }).click();
  await page.getByText('draft of the section “Two”').waitFor();
  await press(page, 'Restore the draft');
  await save(page);
  expect(await site.visitor.source('Long')).toBe(`${above}<h2>Two</h2>\nTypo.`);
  for (const selector of ['#two', '.ui-saved']) {
    const top = async () => (await page.locator(selector).boundingBox()).y;
    await eventually(async () => (await top()) >= 0 && (await top()) < 800).toBe(true);
  }

  await editTwo();
  await retype(page, '<h2>Two</h2>\nMine.');
  await site.visitor.save('Long', `${above}<h2>Two</h2>\nTheirs.`);
  await press(page, 'Save');
  await page.locator('.ui-conflict').waitFor();
  await page.locator('.ui-section-note').waitFor({ state: 'hidden' });
  expect(await page.getByText('Empty it to remove the section').isVisible()).toBe(false);
  await save(page);
  expect(await site.visitor.source('Long')).toBe(`${above}<h2>Two</h2>\nMine.`);
});
