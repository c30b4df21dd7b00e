import { expect, test } from 'vitest';
import { account } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';
import {
  edit,
  eventually,
  faultsOf,
  logIn,
  PHONE,
  press,
  save,
  typeAtEnd,
  typedText,
  useSite,
} from './site.js';

const site = useSite({
  settings: { CLIKI_READ_POLICY: 'accounts' },
  prepare: (wiki) => wiki.load([{ title: 'Plan', content: '<h2>Budget</h2>\nSmall.' }, account('Ada')]),
});

test('a link to a section leads through the login to that section', async () => {
  const page = await site.open(PHONE);
  await page.goto('/Plan#budget');
  expect(await faultsOf(page)).toEqual([]);
  await page.getByLabel('Name').fill('Ada');
  await page.getByLabel('Password').fill(PASSWORD);
  await press(page, 'Log in');
  await eventually(() => page.url()).toMatch(/\/Plan#budget$/);
});

test('the editor keeps its text when the login ends, and saves it after a new one', async () => {
  const page = await site.open();
  await logIn(page, 'Ada');
  await edit(page, 'Plan');
  await typeAtEnd(page, ' Or large.');
  await page.context().clearCookies();
  await press(page, 'Save');
  await page.getByRole('alert').getByText('Your login has ended').waitFor();
  expect(await typedText(page)).toContain('Small. Or large.');
  await logIn(await page.context().newPage(), 'Ada');
  await save(page);
  expect(await page.locator('#article').textContent()).toContain('Small. Or large.');
});
