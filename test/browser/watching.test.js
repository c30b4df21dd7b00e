import { expect, test } from 'vitest';
import { articles } from '../support/site.js';
import { edit, faultsOf, logIn, PHONE, press, save, typeAtEnd, useSite } from './site.js';

const site = useSite({
  prepare: async (wiki) => {
    await wiki.load(articles({ Cod: 'A *(fish).' }));
    await wiki.addUser('Ada');
  },
});

test("a member watches by the editor's box and by the star, and every page of that fits a phone", async () => {
  const page = await site.open(PHONE);
  await logIn(page, 'Ada');
  await typeAtEnd(await edit(page, 'Cod'), ' It swims.');
  await page.getByLabel('Watch this article').check();
  await press(page, 'Show changes');
  await save(page);
  await page.getByRole('button', { name: 'Unwatch' }).waitFor();
  await page.goto('/fish');
  await press(page, 'Watch');
  await page.getByRole('button', { name: 'Unwatch' }).waitFor();
  await site.visitor.save('Eel', 'A *(fish).', 'another fish');

  for (const path of ['/Cod', '/fish', '/site/watches', '/site/watchlist']) {
    await page.goto(path);
    expect(await faultsOf(page), path).toEqual([]);
  }
  await press(page, 'Mark all as seen');
  await page.getByText('unseen').waitFor({ state: 'detached' });
});
