import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { png, sizeOf } from '../support/files.js';
import { account, signIn, withSite } from '../support/site.js';
import { Page } from '../support/visitor.js';

const SCRIPT = '<script>alert(1)</script>';
const DRAWING = `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20">${SCRIPT}</svg>`;
const TEXTS = ['page.html', 'page html', 'x.php.txt', 'CON', '括/弧'];
const SOURCE = `<img src="site/file/a,%20b.png" alt="Map"> <img src="site/file/plan.svg">
  <img src="site/file/later.png"> ${TEXTS.map((name) => `<a href="site/file/${name}" class="text">a</a>`).join(' ')}`;
const dump = [
  account('Ada'),
  { title: 'Page', content: SOURCE, number: 3.8e9 },
  { title: 'Page', content: `${SOURCE}.` },
];
let member, wiki;
withSite({ dump }, async (visitor, started) => {
  [member, wiki] = [await signIn(visitor, 'Ada'), started];
  await member.upload('a, b.png', await png(900, 300));
  await member.upload('plan.svg', DRAWING);
  for (const name of TEXTS) await member.upload('a.txt', `<!DOCTYPE html>${SCRIPT}${name}`, { name });
});

const copiesOf = ({ attribs }) => attribs.srcset.split(', ').map((choice) => choice.split(' '));

test('a page, an old revision and a preview offer the same copies, each of the width that it claims', async () => {
  const picture = (await member.get('/Page')).one('img[alt="Map"]');
  for (const [address, width] of copiesOf(picture))
    expect(`${(await sizeOf((await member.get(address)).bytes))[0]}w`).toBe(width);
  const old = await member.get('/site/view-revision?article=Page&date=3800000000');
  const preview = await member.post('/site/edit-article?title=Page', {
    content: `\n${SOURCE}`,
    preview: 't',
  });
  for (const page of [old, preview]) expect(page.one('img[alt="Map"]').attribs).toEqual(picture.attribs);
  expect(preview.text('.ui-warnings')).toMatch(/3.*"later.png" is missing/);
});

test('a page follows an upload and a replacement at once', async () => {
  expect((await member.get('/Page')).text('.ui-missing')).toContain('later.png');
  for (const width of [10, 20]) {
    await member.upload('later.png', await png(width, 5), { replace: 't' });
    expect((await member.get('/Page')).one('img[src*="later"]').attribs.width).toBe(String(width));
  }
});

test('a static site has the files under harmless names, and loses those that are deleted', async () => {
  const read = (name) => readFileSync(join(wiki.folder, 'site', name));
  const exportPage = async () => {
    await wiki.run(['export', 'site', '--format', 'html']);
    return new Page('page.html', {}, read('page.html'));
  };
  const names = () => readdirSync(join(wiki.folder, 'site/files'));
  const page = await exportPage();
  expect(names().filter((name) => !/^[a-z\d_-]+\.(txt|png|webp|svg)$/.test(name))).toEqual([]);
  expect(page.all('a.text').map(({ attribs }) => String(read(attribs.href)).split(SCRIPT)[1])).toEqual(TEXTS);
  for (const [address, width] of copiesOf(page.one('img[alt="Map"]')))
    expect(`${(await sizeOf(read(address)))[0]}w`).toBe(width);
  const drawing = String(read(page.one('img[src$=".svg"]').attribs.src));
  expect(drawing).not.toContain(SCRIPT);
  expect(drawing).toContain(btoa(DRAWING));

  const before = names();
  await exportPage();
  expect(names()).toEqual(before);
  await member.post('/site/delete-file', { name: 'a, b.png' });
  expect((await exportPage()).texts('span.ui-missing')).toContain('Missing picture: a, b.png');
  expect(names()).toEqual(before.filter((name) => !name.startsWith('a-b-png')));
});
