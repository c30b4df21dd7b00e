import { expect, test } from 'vitest';
import { edit, press, textBox, typedText, useSite } from './site.js';

const site = useSite();

test.each(['rich', 'plain'])('lists, shortcuts, tags and Lisp are typed in the %s box', async (box) => {
  const page = await edit(await site.open(), box);
  if (box === 'plain') await press(page, 'Plain box');
  await press(page, 'List');
  await page.keyboard.type('a\nb\n\n<i>c</i>');
  for (const key of ['ControlOrMeta+b', 'd', 'ControlOrMeta+b']) await textBox(page).press(key);
  await press(page, 'Picture');
  await page.keyboard.press('Escape');
  await textBox(page).press('Enter');
  await press(page, 'Lisp');
  await page.keyboard.type('(when a\nb)');
  const text =
    '<ul>\n<li>a</li>\n<li>b</li>\n</ul>\n<i>c</i><b>d</b>\n<code lang="lisp">\n(when a\n  b)\n</code>';
  expect(await typedText(page)).toBe(text);
  await page.keyboard.press('ControlOrMeta+s');
  await page.locator('#article-title').waitFor();
  expect(await site.visitor.source(box)).toBe(text);
});

test.each([
  [1366, 768, true],
  [375, 667, true],
  [375, 667, false],
])('Save is in view at %i×%i (scripts: %s)', async (width, height, javaScriptEnabled) => {
  const page = await edit(await site.open({ viewport: { width, height }, javaScriptEnabled }));
  const save = await page.getByRole('button', { name: 'Save', exact: true }).boundingBox();
  expect(save.y + save.height).toBeLessThanOrEqual(height);
});
