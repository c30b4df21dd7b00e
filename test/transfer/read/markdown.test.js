import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { png } from '../../support/files.js';
import { fileOf, folderOf, htmlOf, read, shownText } from './reading.js';

const sourceOf = async (markdown) =>
  (await read(fileOf('a.md', `---\ntitle: A\n---\n${markdown}`))).sources.A;

test("the title comes from the front matter, else an opening level-one heading, else the file's name", async () => {
  const { sources } = await read(
    folderOf({
      'a.md': '---\ntitle: "Say \\"hi\\"" # why\n---\n# Other\n',
      'b.MD': '# The `car`\n\nb',
      'c d.markdown': 'c',
      'e.md': '\uFEFF---\r\ntitle: Lisp: a history\r\n---\r\ne',
      'g.md': '## Table of contents\n\ng',
      'h.md': 'h\n\n# Late',
      'i.md': '<!-- draft -->\n<a name="top"></a>\n\nEye\n===\ni',
      'guide/index.md': 'j',
      'f.md': '+++\ntitle = "Hugo"\n+++\nf',
    }),
  );
  expect(sources).toEqual({
    'Say "hi"': '<h1>Other</h1>',
    'The car': 'b',
    'c d': 'c',
    'Lisp: a history': 'e',
    Hugo: 'f',
    g: '<h2>Table of contents</h2>\n\ng',
    h: 'h\n\n<h1>Late</h1>',
    Eye: '<!-- draft -->\n\n<a name="top"></a>\n\ni',
    guide: 'j',
  });
});

test('two files with one title both come in, and links tell them apart', async () => {
  const { sources, notes } = await read(folderOf({ 'a.md': '# Same\n[b](b.md)', 'b.md': '# same\nb' }));
  expect(sources).toEqual({ Same: '_(same (b\\)|b)', 'same (b)': 'b' });
  expect(notes).toEqual([expect.stringContaining('a.md has the same title')]);
});

test.each([
  ['[x](../b.md)', '_(Bee|x)'],
  ['[bee](../B.html#part)', '_(Bee#part|bee)'],
  ['[`x`](/site-root/b.html)', '_(Bee|x)'],
  ['<a href="../b">x</a>', '_(Bee|x)'],
  ['[x](../)', '_(Home|x)'],
  ['[x](gone%20away.md)', '_(gone away|x)'],
  ['[x](https://a.example/b.md)', '<a href="https://a.example/b.md">x</a>'],
])('the link %s becomes %s', async (link, source) => {
  const folder = folderOf({ 'in/a.md': `# A\n${link}`, 'b.md': '# Bee\nb', 'README.md': '# Home\nh' });
  expect((await read(folder)).sources.A).toBe(source);
});

test('links within a page reach their headings', async () => {
  const html = htmlOf(
    await sourceOf("[a](#whats-new-1) [b](a.md#own)\n\n## What's new?\n\n## What's new?\n\n## Last {#own}"),
  );
  expect(html).toMatch(/href="#what-s-new-2".*href="#last"/);
  expect(html).toMatch(/<\/h2>\s*<h2 id="what-s-new-2">What's new\?<\/h2>\s*<h2 id="last">/);
});

test.each([
  ['~~~Lisp\n(a\n\n  <b>)\n~~~', '<code lang="lisp">\n(a\n\n  <b>)\n</code>'],
  ['```nonesuch\nx\n```', '<pre>\nx\n</pre>'],
  ['```html\n</code>\n```', '<pre>\n</code>\n</pre>'],
  ['<code>(f <em>x</em>)</code>', '<tt>(f <em>x</em>)</tt>'],
  ['<br>\n~~~lisp\n(a)\n~~~', '<br>\n<code lang="lisp">\n(a)\n</code>'],
  ['{% raw %}`{{ x }}`{% endraw %}', '<code>{{ x }}</code>'],
  ['a<a name="n">\n\nb', 'a<a name="n"></a>\n\nb'],
])('%j becomes %j', async (markdown, source) => {
  expect(await sourceOf(markdown)).toBe(source);
});

test('tables, lists and quotations keep their structure', async () => {
  const html = htmlOf(await sourceOf('| h |\n|---|\n| c |\n\n3. one\n   * two\n\n> said'));
  expect(html).toMatch(/<th>h<\/th>.*<td>c<\/td>.*<ol start="3">.*<ul>.*two.*<blockquote>.*said/s);
});

test('text that looks like a short form or a tag stays text', async () => {
  const text = 'Take a*(b), c/(d), e_(f), #<FUNCTION FOO> and <title> now.';
  expect(shownText(await sourceOf(text))).toBe(text);
});

test('code that holds both closing tags survives', async () => {
  expect(shownText(await sourceOf('```html\n<pre><code>_(a)</code></pre>\n```'))).toBe(
    '<pre><code>_(a)</code></pre>',
  );
});

test('a picture is copied once, and one that is missing or outside is reported', async () => {
  const parent = folderOf({
    'secret.png': 'secret',
    'notes/a.md': '![one](img/é.PNG) ![two](./img/%C3%A9.PNG) ![](../secret.png) ![](link.png) ![](.env)',
    'notes/img/é.PNG': await png(2, 2),
    'notes/.env': 'secret',
  });
  symlinkSync(join(parent, 'secret.png'), join(parent, 'notes/link.png'));
  const { files, sources, notes } = await read(join(parent, 'notes'));
  expect(files).toMatchObject([{ name: 'img/é.PNG' }]);
  expect(sources.a).toContain('<img src="site/file/img/%C3%A9.PNG" alt="two">');
  expect(notes.filter((line) => line.includes('is not in the imported path'))).toHaveLength(3);
});

test('a page that is nested too deep is reported, not cut', async () => {
  await expect(sourceOf(`${'> '.repeat(500)}deep`)).rejects.toThrow(/more than 100 elements/);
});

test('empty and oversized files are skipped, and an assumed encoding is noted', async () => {
  const { sources, skips, notes } = await read(
    folderOf({ 'a.md': Buffer.from('déjà', 'latin1'), 'big.md': 'x'.repeat(1_100_000), 'empty.md': '\n' }),
  );
  expect(sources).toEqual({ a: 'déjà' });
  expect(skips).toEqual(['empty.md: It has no text.', expect.stringMatching(/^big\.md: .*1 MiB/)]);
  expect(notes).toEqual([expect.stringMatching(/^a\.md: Line 1 .*Windows-1252/)]);
});
