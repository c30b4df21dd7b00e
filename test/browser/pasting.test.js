import { describe, expect, test } from 'vitest';
import { edit, eventually, faultsOf, press, retype, textBox, typedText, useSite } from './site.js';

const site = useSite();

const LIST = { 'text/plain': 'a\nb', 'text/html': '<ul><li>a</li><li>b</li></ul>' };
const MARKUP = '<ul>\n<li>a</li>\n<li>b</li>\n</ul>';

/** Puts these on the browser's own clipboard, and pastes them with the keyboard. */
async function paste(page, flavours, keys = 'ControlOrMeta+v') {
  await page.evaluate((all) => {
    const fill = (event) => {
      for (const [type, data] of Object.entries(all)) event.clipboardData.setData(type, data);
      event.preventDefault();
      event.stopPropagation();
    };
    addEventListener('copy', fill, { capture: true, once: true });
    document.execCommand('copy');
  }, flavours);
  await textBox(page).press(keys);
}

describe.each(['rich', 'plain'])('in the %s box', (box) => {
  async function open(page) {
    page = await edit(page ?? (await site.open()), `Pasted ${box}`);
    if (box === 'plain') await press(page, 'Plain box');
    await textBox(page).focus();
    return { page, holds: (text) => eventually(() => typedText(page)).toBe(text) };
  }

  test('a copied article comes back as markup, and one undo gives its plain text', async () => {
    const source =
      '<h2>Tools</h2>\n\nA *(compiler) with _H(car).\n\n<code lang="lisp">\n(car\n x)\n</code>\n\nEnd';
    await site.visitor.save('compiler', 'A topic.');
    await site.visitor.save('Copied', source);
    const reader = await site.open();
    await reader.goto('/Copied');
    await reader.locator('.ui-copy').waitFor({ state: 'attached' });
    await reader.evaluate(() => getSelection().selectAllChildren(document.querySelector('#article')));
    await reader.keyboard.press('ControlOrMeta+c');
    const { page, holds } = await open(reader);
    await textBox(page).press('ControlOrMeta+v');
    await holds(source);
    await textBox(page).press('ControlOrMeta+z');
    expect(await typedText(page)).toMatch(/^Tools\s+A compiler with car\.[^<]*End\s*$/);
  });

  test('Markdown and Lisp are offered, and a URL links the selection', async () => {
    const { page, holds } = await open();
    await paste(page, { 'text/plain': '## Use\n\n**it**' });
    await page.getByText('looks like Markdown').waitFor();
    expect(await faultsOf(page)).toEqual([]);
    await press(page, 'Convert Markdown');
    await holds('<h2>Use</h2>\n\n<b>it</b>');

    await textBox(page).press('ControlOrMeta+a');
    await paste(page, { 'text/plain': '(defun f ()\n  (< a b))' });
    await press(page, 'Make it a code block');
    await holds('<code lang="lisp">\n(defun f ()\n  (< a b))\n</code>');

    for (const [url, link] of [
      ['https://a.example/', '<a href="https://a.example/">words</a>'],
      [new URL('/Guide', page.url()).href, '_(Guide|words)'],
    ]) {
      await retype(page, 'words');
      await textBox(page).press('ControlOrMeta+a');
      await paste(page, { 'text/plain': url });
      await holds(link);
    }
  });

  test('a literal, Shift and a failure leave the plain text', async () => {
    const { page } = await open();
    let asked = 0;
    await page.route('**/site/convert', (route) => route.fulfill({ status: 502, body: String(++asked) }));
    await paste(page, { 'text/plain': '## a\n' }, 'ControlOrMeta+Shift+v');
    await page.keyboard.insertText('<pre>x');
    expect(await page.locator('.ui-pasted').textContent()).toBe('');
    await paste(page, LIST);
    await page.keyboard.insertText('</pre>');
    await paste(page, LIST);
    await page.getByText('Pasted as plain text').waitFor();
    expect([await typedText(page), asked]).toEqual(['## a\n<pre>xa\nb</pre>a\nb', 1]);
  });

  test('typing goes on during a conversion, and a save waits for it', async () => {
    const { page } = await open();
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await page.route('**/site/convert', (route) => released.then(() => route.continue()));
    await Promise.all([page.waitForRequest('**/site/convert'), paste(page, LIST)]);
    await page.keyboard.type('more');
    await press(page, 'Save');
    release();
    await page.locator('#article-title').waitFor();
    expect(await site.visitor.source(`Pasted ${box}`)).toBe(`${MARKUP}\nmore`);
  });
});
