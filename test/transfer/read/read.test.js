import { execFileSync } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { detectFormat } from '../../../src/transfer/read/read.js';
import { fileOf, folderOf, read } from './reading.js';

const SAVED = '<div id="article-title">A</div><div id="article">a</div>';
const LINE = '{"title":"A","content":"a"}';

test.each([
  ['cliki2', { 'articles/a/article': '' }],
  ['html', { 'host/A': SAVED, 'README.md': 'a' }],
  ['markdown', { 'articles/a.md': 'a', 'requirements.txt': 'x', 'a.html': '<p>' }],
  ['dokuwiki', { 'pages/a.TXT': '== A ==', 'pages/b.txt': '[[a]]', 'README.md': 'a' }],
])('a folder is told to be %s by what it holds', async (format, files) => {
  expect(await detectFormat(folderOf(files))).toBe(format);
});

test.each([
  ['backup', Buffer.from(`\uFEFF${LINE}`, 'utf16le'), 'dump'],
  ['wiki.txt', LINE, 'dump'],
  ['crane.lisp', SAVED, 'html'],
  ['A.MD', '{"a"}', 'markdown'],
])('the file %s is told apart by its name or its start', async (name, content, format) => {
  expect(await detectFormat(fileOf(name, content))).toBe(format);
});

test('a path that cannot be imported is refused with the cause', async () => {
  const folder = folderOf({
    'a.jsonl.gz': gzipSync(LINE),
    'a.bin': 'something else entirely',
    'b.jsonl': LINE,
  });
  await expect(read(join(folder, 'gone'))).rejects.toThrow(/gone cannot be read: no such file/);
  await expect(read(join(folder, 'a.jsonl.gz'))).rejects.toThrow(/Unpack it/);
  await expect(read(join(folder, 'a.bin'))).rejects.toThrow(/--format/);
  await expect(read(folder)).rejects.toThrow(/nothing to import.*b\.jsonl/);
  await expect(read(folder, 'markdown')).rejects.toThrow(/nothing to import/);
  await expect(read(folder, 'cliki2')).rejects.toThrow(/no folder "articles"/);
  await expect(read(folder, 'dump')).rejects.toThrow(/is a folder/);
});

describe.runIf(process.platform === 'linux')('among special files', () => {
  test('a dump comes through a pipe whole', async () => {
    const pipe = join(folderOf({}), 'pipe');
    execFileSync('mkfifo', [pipe]);
    const [{ sources }] = await Promise.all([read(pipe), writeFile(pipe, LINE)]);
    expect(sources).toEqual({ A: 'a' });
  });

  test('pipes, loops and links to the outside are reported, and hold nothing up', async () => {
    const outside = folderOf({ 'secret.md': 'secret' });
    const folder = folderOf({ 'a.md': 'a' });
    execFileSync('mkfifo', [join(folder, 'pipe.md')]);
    symlinkSync(folder, join(folder, 'again'));
    symlinkSync('loop.md', join(folder, 'loop.md'));
    symlinkSync(outside, join(folder, 'out'));
    const { sources, skips, notes } = await read(folder);
    expect(sources).toEqual({ a: 'a' });
    expect([...notes, ...skips].map((line) => line.split(':')[0])).toEqual([
      'again',
      'loop.md',
      'out',
      'pipe.md',
    ]);
  });

  test('a file whose name is Latin-1 is read', async () => {
    const folder = folderOf({});
    writeFileSync(Buffer.from(`${folder}/café.md`, 'latin1'), 'a');
    expect((await read(folder)).sources).toEqual({ café: 'a' });
  });
});

const EXPORT = '<?xml version="1.0"?>\n<mediawiki xml:lang="en"></mediawiki>';

test.each([
  ['pages.jsonl', LINE, /pages\.jsonl is a dump: to import it, name that file/],
  ['old/pages.jsonl.gz', gzipSync(LINE), /pages\.jsonl\.gz is a compressed dump: to import it, unpack it/],
  ['wiki.XML', EXPORT, /wiki\.XML is a MediaWiki export/],
  ['wiki.xml.gz', gzipSync(EXPORT), /wiki\.xml\.gz is a MediaWiki export/],
  ['data.tar.gz', gzipSync('a'), /data\.tar\.gz is an archive/],
])('a folder with %s says so, and brings its pages only if it has some', async (name, content, message) => {
  const files = { [name]: content, 'README.md': 'About.', 'wiki-LICENSE.txt': 'Free.' };
  await expect(read(folderOf(files))).rejects.toThrow(message);
  expect((await read(folderOf(files), 'markdown')).revisions).toHaveLength(1);
  const { sources, notes } = await read(folderOf({ ...files, 'Guide.md': 'Text.' }));
  expect(sources.Guide).toBe('Text.');
  expect(notes.filter((line) => line.includes('was not read'))).toEqual([expect.stringContaining(name)]);
});

test('other XML beside a README is no export', async () => {
  const { revisions } = await read(
    folderOf({ 'README.md': 'About.', 'pom.xml': '<project/>', 'a.xml.gz': '\x1f' }),
  );
  expect(revisions).toHaveLength(1);
});
