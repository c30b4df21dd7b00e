import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseFragment } from 'parse5';
import { onTestFinished } from 'vitest';
import { compile } from '../../../src/markup/compile.js';
import { render } from '../../../src/markup/render.js';
import { detectFormat, readItems } from '../../../src/transfer/read/read.js';

/** A folder with these files, which is removed after the test. */
export function folderOf(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'cliki-read-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function fileOf(name, content) {
  return join(folderOf({ [name]: content }), name);
}

/** The items by type, the latest source by title, and the report as lines. */
export async function read(path, format) {
  const items = [];
  for await (const item of readItems(path, format ?? (await detectFormat(path)))) items.push(item);
  const ofType = (type) => items.filter((item) => item.type === type);
  const report = (type) => ofType(type).map(({ subject, reason }) => `${subject}: ${reason}`);
  return {
    items,
    revisions: ofType('revision'),
    accounts: ofType('account'),
    bans: ofType('ban'),
    files: ofType('file'),
    staticFiles: ofType('static'),
    sources: Object.fromEntries(ofType('revision').map(({ title, content }) => [title, content])),
    notes: report('note'),
    skips: report('skipped'),
  };
}

const ADDRESSES = {
  article: (title) => `/${encodeURIComponent(title)}`,
  local: (path) => `/${path}`,
  hyperspec: (page) => `https://example.org/${page}`,
  topic: () => undefined,
};

export function htmlOf(source) {
  return render(compile(source).parts, { titles: new Map(), members: new Map() }, ADDRESSES);
}

/** The text that a reader of the article sees. */
export function shownText(source) {
  const textOf = (node) =>
    node.value ?? (node.tagName === 'br' ? '\n' : node.childNodes.map(textOf).join(''));
  return textOf(parseFragment(htmlOf(source))).trim();
}
