import { expect, test } from 'vitest';
import { distFiles, writeDist } from '../support/dists.js';
import { articles, times } from '../support/site.js';
import { eventually, faultsOf, PHONE, press, useSite } from './site.js';

const PARTS = times(40, (i) => `a-part-with-quite-a-long-name-for-one-library-${i}`);
const PROJECTS = {
  big: [`big big ${PARTS.join(' ')}`],
  ...Object.fromEntries(PARTS.map((name) => [name, [`${name} ${name}`]])),
};

const site = useSite({
  async prepare(wiki) {
    const sections = times(5, (i) => `<h2>Part ${i}</h2>\nText.\n`).join('');
    await wiki.load(articles({ Big: `Large. *(web)\n${sections}`, Gone: 'Small. *(web)' }));
    await wiki.run([
      'quicklisp',
      writeDist(wiki, distFiles('2021-01-01', { ...PROJECTS, gone: ['gone gone'] })),
    ]);
    await wiki.run(['quicklisp', writeDist(wiki, distFiles('2024-01-01', PROJECTS))]);
  },
});

test('the box copies its form, and stands beside the text and above the contents', async () => {
  const page = await site.open({ permissions: ['clipboard-read', 'clipboard-write'] });
  await page.goto('/Big');
  await press(page, 'Copy');
  await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toBe('(ql:quickload "big")');
  await page.getByText('34 more').click();
  const [box, text, contents] = await Promise.all(
    ['.ui-library', '#article', '.ui-contents'].map((selector) => page.locator(selector).boundingBox()),
  );
  expect(box.x).toBeGreaterThan(text.x + text.width);
  expect(contents.y).toBeGreaterThan(box.y + box.height);
});

test.each([
  ['a light desktop', { colorScheme: 'light' }],
  ['a dark phone', { ...PHONE, colorScheme: 'dark' }],
])("the libraries' pages are accessible on %s", async (_, options) => {
  const page = await site.open(options);
  for (const path of ['/Big', '/Gone', '/site/libraries', '/site/library/big']) {
    await page.goto(path);
    expect(await faultsOf(page), path).toEqual([]);
  }
});
