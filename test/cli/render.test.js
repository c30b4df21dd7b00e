import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { failureOf, NEW_PROCESSES, ON_SQLITE } from '../support/operator.js';
import { TestWiki } from '../support/wiki.js';

let wiki;
beforeAll(async () => (wiki = await TestWiki.create({}, { ...ON_SQLITE, ...NEW_PROCESSES })));
afterAll(() => wiki.destroy());

const render = (input, ...args) => wiki.run(['render', ...args], { input });

test('it turns standard input into HTML, and makes no wiki', async () => {
  const { stdout, stderr } = await render('See _(C++).');
  expect(stdout.trim()).toBe('<p>See <a href="/C%2B%2B" class="internal">C++</a>.</p>');
  expect(stderr).toBe('');
  expect(readdirSync(wiki.folder)).not.toContain('data');
});

test('it reads a file as Windows saves it', async () => {
  const file = wiki.file('page.txt', Buffer.from('\uFEFFЛисп\r\n\r\nCafé', 'utf16le'));
  expect((await render('', file)).stdout).toMatch(/^<p>Лисп\s*<\/p>\s*<p>Café<\/p>\s*$/);
});

test('warnings go to standard error, with their line in the file', async () => {
  const { stdout, stderr } = await render('\n\nFine.\n_H(no-such-symbol)');
  expect(stderr).toMatch(/^standard input: line 4: .*no-such-symbol.*\n$/);
  expect(stdout).not.toContain('line 4');
});

test('--hyperspec-url moves the links to the standard', async () => {
  const { stdout } = await render('_H(car)', '--hyperspec-url', 'https://example.org/clhs');
  expect(stdout).toContain('href="https://example.org/clhs/Body/f_car_c.htm');
});

test('a missing file is named', async () => {
  expect(await failureOf(wiki, ['render', 'gone.txt'])).toContain('gone.txt: no such file');
});

test('a source over the limit is refused', async () => {
  expect(await failureOf(wiki, ['render'], { input: 'x'.repeat(1024 * 1024 + 1) })).toContain('1 MiB');
});
