import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../src/markup/compile.js';
import { exactText, expectSound, select } from './page.js';
import { factsOf, filesFor, htmlOf } from './wiki.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const squeeze = (html) => html.replace(/\s*\n\s*/g, '');

const manual = read('docs/markup.md');
const examples = [...manual.matchAll(/```cliki\n(.*?)\n```\s+```text\n(.*?)\n```/gs)];
const facts = factsOf([
  { title: 'SBCL', content: 'A *(compiler) for Lisp. It is fast.' },
  { title: 'compiler', content: 'A translator.' },
]);
const FILES = {
  'map.png': { type: 'image/png', width: 600, height: 400 },
  'notes.txt': { type: 'text/plain' },
};

test('every example of the manual has its result', () => {
  expect(examples).toHaveLength(manual.match(/```cliki/g).length);
});

test.each(examples.map(([, source, html]) => [source, html]))(
  "the manual's %j renders as shown",
  (source, html) => {
    expect(squeeze(htmlOf(source, { ...facts, files: filesFor(source, FILES) }))).toBe(squeeze(html));
  },
);

const guide = read('starters/text-formatting.cliki');

test('the article Text Formatting has no warnings, and shows every kind of slot', () => {
  const { warnings, parts, download } = compile(guide);
  const kinds = new Set(parts.flatMap((part) => (typeof part === 'string' ? [] : part[0])));
  expect(warnings).toEqual([]);
  expect([...kinds]).toEqual(expect.arrayContaining(['link', 'topic', 'list', 'clhs']));
  expect(download).toBeDefined();
});

test('each source that Text Formatting shows is the source of the result after it', () => {
  const shown = select(expectSound(htmlOf(guide)), '.example').map((box) =>
    exactText(box).replaceAll('\u00a0', ' '),
  );
  expect(shown.length).toBeGreaterThan(8);
  expect(shown.filter((source) => !guide.includes(`<blockquote>${source}</blockquote>`))).toEqual([]);
});
