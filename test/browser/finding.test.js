import { expect, test } from 'vitest';
import { edit, eventually, faultsOf, PHONE, press, retype, textBox, typedText, useSite } from './site.js';

const site = useSite();

const filler = (name) => Array.from({ length: 60 }, (_, n) => `${name} paragraph ${n}.\n\n`).join('');
/** The same sentence stands three times, so only its place tells which is meant. */
const SENTENCE =
  'Each of these <b>generic</b> functions has a _(Method|metod) &amp; a class to go with it.\n\n';
const long = (last = SENTENCE) =>
  `${SENTENCE}<h2>One</h2>\n${filler('First')}<h2>Two</h2>\n${SENTENCE.repeat(2)}${filler('Second')}` +
  `${SENTENCE}${last}${filler('Third')}`;

/** Scrolls to the last occurrence of these words in the article, and selects them. */
async function selectLast(page, words) {
  await page.evaluate((sought) => {
    const walker = document.createTreeWalker(document.querySelector('#article'), NodeFilter.SHOW_TEXT);
    let last;
    while (walker.nextNode()) if (walker.currentNode.data.includes(sought)) last = walker.currentNode;
    last.parentElement.scrollIntoView({ block: 'center' });
    const start = last.data.lastIndexOf(sought);
    getSelection().setBaseAndExtent(last, start, last, start + sought.length);
  }, words);
}

/** Whether the element is what one sees at its own place: in the window, and neither clipped nor covered. */
const isInSight = (locator) =>
  locator.evaluate((element) => {
    const [{ left, top, height }] = element.getClientRects();
    return element.contains(document.elementFromPoint(left + 2, top + height / 2));
  });

const previewed = (page, text) => page.locator('.ui-sheet').getByText(text, { exact: true });
const field = (page, name) => page.getByRole('textbox', { name, exact: true });

async function editLong(box) {
  await site.visitor.save(box, long());
  const page = await edit(await site.open(), box);
  if (box === 'plain') await press(page, 'Plain box');
  await previewed(page, 'Third paragraph 59.').waitFor();
  return page;
}

test.each([
  ['the key e', {}, (page) => page.keyboard.press('e')],
  [
    'the same key on a Russian keyboard',
    {},
    (page) => page.dispatchEvent('body', 'keydown', { key: 'у', code: 'KeyE' }),
  ],
  ['the link beside it', PHONE, (page) => page.locator('.ui-edit-selection').click()],
])('a typo is mended by %s, and seen mended, without scrolling', async (title, options, choose) => {
  await site.visitor.save(title, long());
  const page = await site.open(options);
  await page.goto(`/${title}`);
  await selectLast(page, 'metod');
  await choose(page);
  await page.locator('.cm-focused').waitFor();
  await page.keyboard.type('method');
  await eventually(() => isInSight(page.locator('.cm-line', { hasText: 'Method|method' }))).toBe(true);
  await page.keyboard.press('ControlOrMeta+s');
  await page.locator('.ui-saved').waitFor();
  expect(await site.visitor.source(title)).toBe(long(SENTENCE.replace('metod', 'method')).trimEnd());
  await eventually(() => isInSight(page.getByRole('link', { name: 'method', exact: true }))).toBe(true);
});

test("the page's own Edit selects words in code, and `e` needs a selection", async () => {
  const source = (name) => `A List<T> &lt;\n<code lang="lisp">(when (< a b) _(${name}))</code>`;
  await site.visitor.save('Code', source('tpyo'));
  const page = await site.open();
  await page.goto('/Code');
  await page.keyboard.press('e');
  await selectLast(page, 'tpyo');
  await page.getByRole('navigation').getByRole('link', { name: 'Edit', exact: true }).click();
  await page.locator('.cm-focused').waitFor();
  await page.keyboard.type('typo');
  expect(await typedText(page)).toBe(source('typo'));
});

test('selected words are in sight in the plain box, although drafts push it down', async () => {
  const page = await editLong('plain');
  for (const draft of ['One.', 'Two.']) {
    await retype(page, draft);
    await page.reload();
  }
  await page.goto('/plain');
  await selectLast(page, 'metod');
  await page.keyboard.press('e');
  await page.locator('textarea:focus').waitFor();
  const { y, height } = await page.locator('textarea').boundingBox();
  expect(y + height).toBeLessThanOrEqual((await page.locator('[name="save"]').boundingBox()).y);
});

test('the editor says so when the selected words have gone from the text', async () => {
  await site.visitor.save('Gone', 'These words will soon be replaced.');
  const page = await site.open();
  await page.goto('/Gone');
  await selectLast(page, 'soon');
  await site.visitor.save('Gone', 'Another text altogether');
  await page.keyboard.press('e');
  await page.getByText('The selected words are not in this text.').waitFor();
  expect(await typedText(page)).toBe('Another text altogether');
});

test('the preview is what the server renders after each edit, and keeps its unchanged blocks', async () => {
  const blocks = [
    '<details><summary>Fold</summary>x</details>',
    'a<br>b &lt;p>',
    '<hr>',
    '<ul><li>c<ul><li>d</ul></ul>',
  ];
  const page = await edit(await site.open(), 'Patched');
  const article = page.locator('.ui-sheet #article');
  for (const order of ['0123', '01123', '0321', '023', '0']) {
    const content = [...order].map((index) => blocks[index]).join('\n\n');
    const { html } = JSON.parse((await site.visitor.post('/site/preview', { content })).body);
    await retype(page, content);
    await eventually(() => article.innerHTML()).toBe(html.replaceAll(' />', '>'));
    const visits = await article
      .locator('details')
      .evaluate((fold) => (fold.seen = [...(fold.seen ?? []), 1]));
    expect(visits.length > 1).toBe(order !== '0123');
  }
});

test('text is found and replaced, and one undo takes back "Replace all"', async () => {
  await site.visitor.save('Finding', 'cat Cat catalog #\\newline');
  const page = await edit(await site.open(PHONE), 'Finding');
  const status = () => page.locator('.ui-find').getByRole('status').textContent();
  await page.keyboard.press('ControlOrMeta+f');
  await page.keyboard.type('cat');
  await eventually(status).toBe('1 of 3');
  await page.keyboard.press('Enter');
  expect(await status()).toBe('2 of 3');
  await field(page, 'Replace with').fill('dog');
  await press(page, 'Replace');
  expect(await typedText(page)).toBe('cat dog catalog #\\newline');
  expect(await faultsOf(page)).toEqual([]);

  await field(page, 'Find').fill('#\\n');
  await eventually(status).toBe('1 of 1');
  await page.getByLabel('Regular expression').check();
  await field(page, 'Find').fill('c(at');
  await eventually(status).toBe('Not a valid expression');
  await field(page, 'Find').fill('c(at)');
  await field(page, 'Replace with').fill('b$1');
  await press(page, 'Replace all');
  expect([await status(), await typedText(page)]).toEqual(['2 replaced', 'bat dog batalog #\\newline']);
  await page.keyboard.press('Escape');
  await page.keyboard.press('ControlOrMeta+z');
  expect(await typedText(page)).toBe('cat dog catalog #\\newline');
});

test('a paste into find and replace stays out of the text', async () => {
  await site.visitor.save('Pasted', 'See this');
  const page = await edit(await site.open(), 'Pasted');
  await textBox(page).press('ControlOrMeta+a');
  await page.keyboard.press('ControlOrMeta+f');
  // Over a selection in the text, this would become a link.
  await field(page, 'Replace with').fill('https://example.org/');
  for (const key of ['a', 'x', 'v']) await page.keyboard.press(`ControlOrMeta+${key}`);
  expect(await field(page, 'Replace with').inputValue()).toBe('https://example.org/');
  expect(await typedText(page)).toBe('See this');
});

test.each(['rich', 'plain'])('the preview and the caret of the %s box follow each other', async (box) => {
  const page = await editLong(box);
  const paragraph = previewed(page, 'Second paragraph 30.');
  // The paragraph's middle is to the right of its words, so the caret goes to their end.
  await paragraph.click();
  await page.keyboard.type(' Here.');
  expect(await typedText(page)).toBe(long().replace('Second paragraph 30.', '$& Here.').trimEnd());
  await eventually(() => isInSight(previewed(page, 'Second paragraph 30. Here.'))).toBe(true);

  await page.keyboard.press('ControlOrMeta+End');
  await eventually(() => isInSight(previewed(page, 'Third paragraph 59.'))).toBe(true);
  for (let lines = 0; lines < 40; lines++) await page.keyboard.press('ArrowUp');
  await eventually(() => isInSight(previewed(page, 'Third paragraph 39.'))).toBe(true);
});

test('a key that is typed into an article of 1 MiB is saved with all the rest', async () => {
  const source = 'A line of a very long article.\n'.repeat(33_000) + 'The end';
  await site.visitor.save('Huge', source);
  const page = await edit(await site.open(), 'Huge');
  await page.keyboard.press('ControlOrMeta+f');
  await page.keyboard.insertText('The end');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
  await page.keyboard.type('Fin');
  await page.keyboard.press('ControlOrMeta+s');
  await page.locator('#article-title').waitFor();
  expect((await site.visitor.source('Huge')) === source.replace('The end', 'Fin')).toBe(true);
});
