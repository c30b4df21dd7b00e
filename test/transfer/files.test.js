import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prepareFile } from '../../src/files/prepare.js';
import { noise, picture, png } from '../support/files.js';
import {
  asLines,
  databaseFile,
  exported,
  failureOf,
  ON_SQLITE,
  query,
  scratchWiki,
} from '../support/operator.js';
import { fileOf, folderOf, read } from './read/reading.js';

/** A `file` line, and its bytes in pieces of another size than export's. */
async function version(name, given, fields) {
  const { content, bytes } = await prepareFile(Buffer.from(given));
  const { digest: sha256, type: mediaType, ...sizes } = content;
  const lines = [{ type: 'file', name, sha256, mediaType, ...sizes, ...fields }];
  for (let at = 0; at < bytes.length; at += 100_000)
    lines.push({ type: 'bytes', base64: bytes.toString('base64', at, at + 100_000) });
  return lines;
}

const photo = await noise(300, 300).png().toBuffer();
const PHOTO = await version('a/Photo.png', photo, { number: 3e9 });
const HISTORY = [
  ...PHOTO,
  { ...PHOTO[0], name: 'twin.png', protected: true },
  ...(await version('notes.txt', 'open', { number: 3e9 })),
  ...(await version('notes.txt', 'secret', { number: 3e9 + 1, hidden: true })),
  { type: 'file', name: 'notes.txt', number: 3e9 + 2 },
  ...(await version('slander.txt', 'withheld', { number: 3e9, hidden: true })),
];
const bytesIn = (lines) =>
  Buffer.concat(lines.filter(({ base64 }) => base64).map(({ base64 }) => Buffer.from(base64, 'base64')));

test('a faithful dump comes back identical, and a public one holds nothing hidden', async () => {
  const [wiki, copy] = [await scratchWiki({}, ON_SQLITE), await scratchWiki()];
  await wiki.load(HISTORY);
  const faithful = await exported(wiki, '--with-accounts');
  expect(bytesIn(faithful).equals(Buffer.concat([photo, Buffer.from('opensecretwithheld')]))).toBe(true);
  const open = await exported(wiki);
  expect(bytesIn(open).equals(Buffer.concat([photo, Buffer.from('open')]))).toBe(true);
  expect(open.filter(({ name }) => name === 'slander.txt')).toEqual([]);

  await copy.load([]);
  const dump = fileOf('all.jsonl', asLines(faithful));
  expect((await copy.run(['import', dump, '--dry-run'])).stdout).toContain('files: 4 added');
  expect(await query(copy, 'select digest from file_chunks')).toEqual([]);
  await copy.run(['import', dump]);
  expect((await copy.run(['import', dump])).stdout).toContain('file versions: 0 added, 6 unchanged');
  expect(await exported(copy, '--with-accounts')).toEqual(faithful);
  await copy.run(['check']);

  const backup = join(folderOf({}), 'backup.db');
  await wiki.run(['backup', backup]);
  const restored = await scratchWiki({}, ON_SQLITE);
  await restored.load([]);
  copyFileSync(backup, databaseFile(restored));
  expect(await exported(restored, '--with-accounts')).toEqual(faithful);
});

const [HEAD, ...PIECES] = PHOTO;
test.each([
  [/line 1: .*only 100000 of its .*cut off/, [HEAD, PIECES[0]]],
  [/only 0 of its/, [HEAD, { title: 'A', content: 'a' }]],
  [/is damaged/, [HEAD, ...PIECES.toReversed()]],
  [/more bytes than/, [...PHOTO, PIECES[0]]],
  [/follow no "file" line/, PIECES],
  [/not valid Base64/, [HEAD, { type: 'bytes', base64: '!!!!' }]],
  [/does not take/, [{ ...HEAD, mediaType: 'text/html' }, ...PIECES]],
  [/its bytes are image\/png/, [{ ...HEAD, mediaType: 'image/svg+xml' }, ...PIECES]],
  [/another type or size/, [...PHOTO, { ...HEAD, mediaType: 'image/gif' }]],
  [/"width" is/, [{ ...HEAD, width: '1 <b>' }, ...PIECES]],
  [/the wiki itself uses/, [{ title: 'site/file/a.png', content: 'text' }]],
  [/the wiki itself uses/, [{ title: 'A', content: 'text', aliases: ['site/file/a.png'] }]],
])('a dump is refused: %s', async (cause, lines) => {
  await expect(read(fileOf('a.jsonl', asLines(lines)))).rejects.toThrow(cause);
});

test('check finds what is wrong with files, and a repair or new keys renew their list', async () => {
  const wiki = await scratchWiki();
  await wiki.load(HISTORY);
  const faults = async () => (await wiki.attempt(['check'])).stdout;
  await query(wiki, "update files set key = 'site/file/x' where key = 'site/file/twin.png'");
  expect(await failureOf(wiki, ['check'])).toContain('--repair');
  await wiki.run(['check', '--repair']);

  for (const table of ['articles', 'files'])
    await query(wiki, `update ${table} set key = 'site/file/x' where key = 'site/file/twin.png'`);
  await query(wiki, 'update wiki set keyed = 0');
  await wiki.load([]);
  await wiki.run(['check']);

  await query(wiki, "insert into file_chunks select 'f00', 0, bytes from file_chunks where position = 1");
  await query(wiki, 'update file_chunks set position = 7 where position = 2');
  expect(await faults()).toMatch(/lacks pieces[^]*f00 belong to no file/);
  await query(
    wiki,
    `insert into file_chunks select '${HEAD.sha256}', 2, bytes from file_chunks where position = 1`,
  );
  expect(await faults()).toContain('does not have the bytes that were stored');
});

test("a folder's files come in under fitting names, and replace nothing", async () => {
  const wiki = await scratchWiki();
  const book = folderOf({
    'a.md': '![](p.png) ![](p.jpg) [notes](doc/n.txt#top) [tool](t.exe) [keys](.env)',
    'p.png': await picture(3, 3).jpeg().toBuffer(),
    'p.jpg': await picture(4, 4).jpeg().toBuffer(),
    'doc/n.txt': 'first',
    't.exe': Buffer.from('MZ\0\0\0'),
    '.env': 'secret',
  });
  expect((await wiki.run(['import', book])).stdout).toMatch(/came in as "p-2.jpg"[^]*Skipped: t.exe: .*EXE/);
  const before = await exported(wiki);
  expect(before.flatMap(({ name }) => name ?? [])).toEqual(['doc/n.txt', 'p-2.jpg', 'p.jpg']);
  expect(before.find(({ title }) => title === 'a').content).toMatch(
    /"site\/file\/p-2.jpg".*"site\/file\/p.jpg".*"site\/file\/doc\/n.txt#top"/,
  );
  writeFileSync(join(book, 'doc/n.txt'), 'second');
  expect((await wiki.run(['import', book])).stdout).toContain('came in as "doc/n-2.txt"');
  const after = await exported(wiki);
  expect(after).toEqual(expect.arrayContaining(before));
  expect(after.findLast(({ title }) => title === 'a').content).toMatch(
    /"site\/file\/p.jpg".*"site\/file\/doc\/n-2.txt#top"/,
  );
  await wiki.run(['import', book]);
  expect(await exported(wiki)).toEqual(after);
  await wiki.run(['check']);
});

test('an article that version 0.1.0 imported keeps the edits made since', async () => {
  const wiki = await scratchWiki();
  await wiki.load([
    { title: 'a', content: '<img src="/static/p.png" alt="x"> <a href="n.txt">n</a>' },
    { title: 'a', content: 'edited' },
  ]);
  await wiki.run([
    'import',
    folderOf({ 'a.md': '![x](p.png) [n](n.txt)', 'p.png': await png(2, 2), 'n.txt': 'n' }),
  ]);
  expect((await exported(wiki)).findLast(({ title }) => title === 'a').content).toBe('edited');
});

test('a folder does not bring a purged file back under another name', async () => {
  const wiki = await scratchWiki();
  await wiki.load([
    { type: 'log', action: 'purged', subject: 'site/file/n.txt', date: '2020-05-01' },
    ...(await version('n.txt', 'harmless', { date: '2021-05-01' })),
  ]);
  await wiki.run(['import', folderOf({ 'a.md': '[n](n.txt)', 'n.txt': 'purged' })]);
  expect(bytesIn(await exported(wiki)).toString()).toBe('harmless');
});

test('an older dump does not bring a purged file back', async () => {
  const wiki = await scratchWiki();
  await wiki.load([{ type: 'log', action: 'purged', subject: 'site/file/a/Photo.png', date: '2020-05-01' }]);
  const { stdout } = await wiki.run(['import', fileOf('old.jsonl', asLines(PHOTO))]);
  expect(stdout).toContain('a moderator has purged it here');
  expect(await query(wiki, 'select digest from file_chunks')).toEqual([]);
});
