import { expect, test } from 'vitest';
import { loadSystems } from '../support/dists.js';
import {
  edit,
  eventually,
  PHONE,
  press,
  retype,
  save,
  textBox,
  typeAtEnd,
  typedText,
  useSite,
} from './site.js';

const site = useSite({
  prepare: async (wiki) => {
    await wiki.load([
      { title: 'Closure (a|b)', content: 'Filed under *(Techniques).' },
      { title: 'Hunchentoot', content: 'A server.' },
    ]);
    await loadSystems(wiki, { 'cl-ppcre': ['cl-ppcre'] });
  },
});

const focusedName = (page) => page.evaluate(() => document.activeElement.name);

async function complete(page, typed, name) {
  // In one piece: a list for the first letters would be on show, but no longer answer.
  await page.keyboard.insertText(typed);
  await page.getByRole('option', { name, exact: true }).click();
}

test('an article is created with a live preview, and saved by Ctrl+Enter', async () => {
  const page = await edit(await site.open());
  await page.getByLabel('Title').fill('C++ & Lisp?');
  await typeAtEnd(page, 'See _(Hunchentoot).');
  await page.locator('.ui-preview a.internal[href="/Hunchentoot"]').waitFor();
  await page.getByLabel('Summary').fill('A start');
  await textBox(page).press('Control+Enter');
  expect(await page.locator('#article-title').textContent()).toBe('C++ & Lisp?');
  expect(await site.visitor.source('C++ & Lisp?')).toBe('See _(Hunchentoot).');
  expect((await site.visitor.history('C++ & Lisp?')).text()).toContain('A start');
});

test.each([
  ['a title, escaped', '_(clos', 'Closure (a|b)', '_(Closure (a\\|b\\))'],
  ['a topic marker', '*(tech', 'Techniques', '*(Techniques)'],
  ['a topic list', '/(tech', 'Techniques', '/(Techniques)'],
  ['a HyperSpec name', '_H(destr', 'destructuring-bind', '_H(destructuring-bind)'],
  ['a Quicklisp project', '_Q(ppc', 'cl-ppcre', '_Q(cl-ppcre)'],
  ['a language', '<code lang="hask', 'haskell', '<code lang="haskell"'],
])('completion fills in and closes %s', async (_, typed, name, result) => {
  const page = await edit(await site.open());
  await textBox(page).focus();
  await complete(page, typed, name);
  expect(await typedText(page)).toBe(result);
});

test('completion works by keyboard inside a form from the toolbar, and does not double its parenthesis', async () => {
  const page = await edit(await site.open());
  await press(page, 'Link');
  await page.keyboard.insertText('hunch');
  await page.getByRole('option', { name: 'Hunchentoot' }).waitFor();
  // CodeMirror ignores keys for a moment after its list opens.
  await page.clock.setFixedTime(Date.now() + 60_000);
  await page.keyboard.press('Enter');
  expect(await typedText(page)).toBe('_(Hunchentoot)');
});

test("completion offers the headings of the named article, and the text's own", async () => {
  await site.visitor.save('Manual', '<h2>Set up (once)</h2><h2>*features*</h2>');
  const page = await edit(await site.open());
  await typeAtEnd(page, '<h2>Unsaved</h2>\n_(manual#');
  await page.getByRole('option', { name: 'features' }).waitFor();
  expect(await page.getByRole('option').allTextContents()).toEqual(['Set up (once)', 'features']);
  await page.getByRole('option', { name: 'Set up (once)' }).click();
  await complete(page, ' _(#uns', 'Unsaved');
  expect(await typedText(page)).toBe('<h2>Unsaved</h2>\n_(manual#Set up (once\\)) _(#Unsaved)');
  await page.locator('.ui-preview a[href="/Manual#set-up-once"]').waitFor();
});

test('nothing is completed inside code', async () => {
  const page = await edit(await site.open());
  const kinds = [];
  page.on('request', (request) => kinds.push(new URL(request.url()).searchParams.get('kind')));
  await typeAtEnd(page, '<code lang="lisp">(let *(tech');
  await page.keyboard.press('Control+Space');
  await page.locator('.ui-preview pre', { hasText: 'tech' }).waitFor();
  await page.keyboard.insertText('</code>\n');
  await complete(page, '_(hunch', 'Hunchentoot');
  expect(kinds).not.toContain('topic');
});

test('a warning is marked at its line, leads there, and goes when the fault is mended', async () => {
  const page = await edit(await site.open());
  await textBox(page).press('Enter');
  await typeAtEnd(page, 'Fine.\n_H(nonesuch)\nFine too.');
  await page.locator('.ui-warnings', { hasText: 'Line 3: The HyperSpec has no entry' }).waitFor();
  expect((await page.locator('.cm-lintRange').allTextContents()).join('')).toBe('_H(nonesuch)');
  await press(page, 'Line 3');
  await page.keyboard.insertText('Here: ');
  expect(await typedText(page)).toContain('\nHere: _H(');
  await retype(page, '_H(car)');
  await page.locator('.ui-warnings').waitFor({ state: 'hidden' });
  expect(await page.locator('.cm-lintRange').count()).toBe(0);
});

test('Lisp is coloured as the reader reads it, and its parentheses are matched', async () => {
  const page = await edit(await site.open());
  await typeAtEnd(page, '<code lang="lisp">(defun f () #| a #| b |# ) |# (list #\\) ")" :k))</code> _(Link)');
  const coloured = async (name) => (await page.locator(`.cm-content .${name}`).allTextContents()).join('');
  await eventually(() => coloured('cm-markup-link')).toBe('_(Link)');
  expect(await coloured('hljs-comment')).toBe('#| a #| b |# ) |#');
  expect(await coloured('hljs-string')).toBe('#\\)")"');
  expect([await coloured('hljs-title'), await coloured('hljs-symbol')]).toEqual(['f', ':k']);

  for (let left = '</code> _(Link)'.length; left > 0; left--) await page.keyboard.press('ArrowLeft');
  const matched = page.locator('.cm-matchingBracket:is(.paren-1 *, :has(.paren-1))');
  await eventually(() => matched.allTextContents()).toEqual(['(', ')']);
});

test.each(['rich', 'plain'])(
  'the toolbar wraps the selection in the %s box, and that can be undone',
  async (box) => {
    const page = await edit(await site.open(), 'Hunchentoot');
    if (box === 'plain') await press(page, 'Plain box');
    await textBox(page).press('ControlOrMeta+a');
    await press(page, 'Bold');
    expect(await typedText(page)).toBe('<b>A server.</b>');
    await page.keyboard.press('ControlOrMeta+z');
    expect(await typedText(page)).toBe('A server.');
  },
);

test('the plain box keeps the text and the preview, and is remembered', async () => {
  const page = await edit(await site.open(), 'Plain');
  await typeAtEnd(page, 'Rich,');
  await press(page, 'Plain box');
  await page.keyboard.type(' then plain.');
  await page.locator('.ui-preview', { hasText: 'Rich, then plain.' }).waitFor();
  await page.keyboard.press('Control+Enter');
  await page.locator('#article-title').waitFor();

  await edit(page, 'Plain');
  expect(await page.locator('textarea').isVisible()).toBe(true);
  await press(page, 'Rich editor');
  await page.reload();
  expect(await page.locator('.cm-content').textContent()).toBe('Rich, then plain.');
});

test('Tab passes through the toolbar and the editor, which checks spelling', async () => {
  const page = await edit(await site.open());
  await page.getByLabel('Title').focus();
  for (const key of ['Tab', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  expect(await typedText(page)).toBe('<i></i>');
  expect(await textBox(page).evaluate((box) => box.spellcheck)).toBe(true);
  for (const key of ['Tab', 'Tab', 'Tab']) await page.keyboard.press(key);
  expect(await focusedName(page)).toBe('summary');
});

test('"Show changes" compares without leaving the page, and typing brings the preview back', async () => {
  const page = await edit(await site.open(), 'Hunchentoot');
  await retype(page, 'A web server.');
  await press(page, 'Show changes');
  expect((await page.locator('.ui-preview ins').textContent()).trim()).toBe('web');
  await typeAtEnd(page, ' Fast.');
  await page.locator('#article', { hasText: 'A web server. Fast.' }).waitFor();
  expect(await site.visitor.source('Hunchentoot')).toBe('A server.');
});

test('the preview follows edits anywhere, and leaves the blocks that did not change as they are', async () => {
  const page = await edit(await site.open());
  const fold = '<details><summary>More</summary></details>';
  await typeAtEnd(page, `${fold}<p>a<p>a<p>b`);
  await page.locator('#article summary').click();
  for (const words of ['a a a b', 'a b', 'c a b', 'c']) {
    await retype(page, `${fold}<p>${words.replaceAll(' ', '<p>')}`);
    await eventually(() => page.locator('#article > p').allTextContents()).toEqual(words.split(' '));
  }
  expect(await page.locator('#article details[open]').count()).toBe(1);
});

test('the preview is beside the text on a desktop, and below it on a phone', async () => {
  const boxes = async (options) => {
    const page = await edit(await site.open(options), 'Sandbox');
    return Promise.all(['.ui-text', '.ui-preview'].map((part) => page.locator(part).boundingBox()));
  };
  const [text, beside] = await boxes();
  expect(beside.x).toBeGreaterThan(text.x + text.width);
  const [phoneText, below] = await boxes(PHONE);
  expect(below.y).toBeGreaterThan(phoneText.y + phoneText.height);
});

test('an article of nearly 1 MiB is edited and saved', async () => {
  const long = 'A line about _(Hunchentoot) and other things of that kind.\n\n'.repeat(17_000).trim();
  await site.visitor.save('Long', long);
  const page = await edit(await site.open(), 'Long');
  await typeAtEnd(page, ' The');
  await press(page, 'Plain box');
  await press(page, 'Rich editor');
  await typeAtEnd(page, ' end.');
  await save(page);
  expect((await site.visitor.source('Long')) === `${long} The end.`).toBe(true);
});
