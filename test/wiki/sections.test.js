import { expect, test } from 'vitest';
import { findSections } from '../../dist/markup/sections.js';
import { withSite } from '../support/site.js';
import { address } from '../support/visitor.js';

let visitor;
withSite({}, (started) => (visitor = started));

const [A, B, C] = ['A', 'B', 'C'].map((name) => `<h2>${name}</h2>\n${name}1\n${name}2\n${name}3`);
const join = (...parts) => parts.join('\n\n');
const open = (title, section) => visitor.get(address('/site/edit-article', { title, section }));
const send = (form, content) => visitor.submit(form, { content, save: '' });
const field = (page, name) => page.one(`[name="${name}"]`).attribs.value;

let count = 0;
async function race(base, id, theirs, mine) {
  const title = `Race${++count}`;
  await visitor.save(title, base);
  const form = await open(title, id);
  if (theirs !== undefined) await visitor.save(title, theirs);
  const answer = await send(form, mine);
  return { title, answer, source: await visitor.source(title) };
}

test('sections start at the headings that the page shows', () => {
  const source =
    '<h2>A</h2><pre><h2>x</h2></pre><!-- <h2>y</h2> --><h3>A</h3>b <table><tr><td><H2>Open\n<h2>Z</h2>';
  expect(findSections(source).map(({ id, start, end }) => [id, source.slice(start, end)])).toEqual([
    ['a', source.slice(0, source.indexOf('<H2>'))],
    ['a-2', '<h3>A</h3>b <table><tr><td>'],
    ['open', '<H2>Open'],
    ['z', '<h2>Z</h2>'],
  ]);
});

test('a save returns to the heading, also when it renames it', async () => {
  const { title, answer, source } = await race(join(A, B, C), 'b', undefined, '<h2>Né</h2>\r\nx\r\n');
  expect(source).toBe(join(A, '<h2>Né</h2>\nx', C));
  expect(answer.headers.location).toBe(`/${title}?saved#n%C3%A9`);
  expect((await visitor.get(`/${title}?saved`)).text()).toContain('Your edit is saved.');
  expect((await open(title, 'b')).status).toBe(404);
});

test('an empty text removes the section, but never the article', async () => {
  expect((await race(join(A, B, C), 'b', undefined, '')).source).toBe(join(A, C));
  expect((await race(A, 'a', undefined, '')).source).toBe(A);
});

test('an edit follows a section that has moved and changed', async () => {
  const theirs = join(B, C, A.replace('A3', 'theirs'));
  const { answer, source } = await race(join(A, B, C), 'a', theirs, A.replace('A1', 'mine'));
  expect(source).toBe(theirs.replace('A1', 'mine'));
  expect(answer.headers.location).toMatch(/\?merged#a$/);
});

test.each([
  ['mine', 'y'],
  ['theirs', 'x'],
  ['both', 'x\ny'],
])('a clash in a section that has moved is settled there, with %s', async (choice, kept) => {
  const moved = (line) => join(B, C, A.replace('A2', line));
  const { title, answer } = await race(join(A, B, C), 'a', moved('x'), A.replace('A2', 'y'));
  expect([answer.status, answer.field('content')]).toEqual([409, moved('y')]);
  const held = { title, base: field(answer, 'base'), clashes: field(answer, 'clashes') };
  await visitor.post('/site/edit-article', {
    ...held,
    content: answer.field('content'),
    'clash-0': choice,
    save: '',
  });
  expect(await visitor.source(title)).toBe(moved(kept));
});

test('a link to a section that has gone offers the whole article, if that is still there', async () => {
  await visitor.save('Stale', join(A, C));
  const form = await open('Stale', 'b');
  expect([form.status, field(form, 'section')]).toEqual([404, '']);
  expect(form.text()).toMatch(/no such section.*whole article.*A1.*C3/s);
  await send(form, '');
  const deleted = await open('Stale', 'a');
  expect([deleted.status, deleted.text()]).toEqual([404, expect.stringContaining('no article "Stale"')]);
});

test('a clash gives the form of the whole article', async () => {
  const { answer } = await race(join(A, B, C), 'b', join(A, B.replace('B2', 'x'), C), B.replace('B2', 'y'));
  expect([answer.status, field(answer, 'section')]).toEqual([409, '']);
  expect(answer.text('textarea[name="content"]')).toMatch(/A3.*y.*C3/s);
});

test('a section whose base is unknown clashes, inside the whole article', async () => {
  await visitor.save('Unknown', join(A, B));
  for (const section of ['a', 'gone']) {
    const answer = await visitor.submit(await open('Unknown', 'a'), {
      section,
      base: '99',
      content: 'mine',
      save: '',
    });
    expect([answer.status, field(answer, 'section')]).toEqual([409, '']);
    expect(answer.text('textarea[name="content"]')).toMatch(section === 'a' ? /mine.*B3/s : /A3.*B3.*mine/s);
  }
});

test('a section saved unchanged changes nothing, and a changed one changes no other byte', async () => {
  const pieces = [
    '<h2>A</h2>',
    '<h3>B</h3>',
    '<h1>Open',
    '<pre><h2>no</h2></pre>',
    '<!-- <h2>no</h2> -->',
  ].concat(['<table><tr><td>', '</table>', '<details>', '</details>', 'é😀', '\n', '\n\n', ' \t', '<b>']);
  let seed = 15;
  const pick = () => pieces[(seed = (seed * 48271) % 2147483647) % pieces.length];
  let checked = 0;
  for (let i = 0; i < 6; i++) {
    const [title, source] = [`Random${i}`, Array.from({ length: 16 }, pick).join('').trim()];
    for (const { id, start, end } of findSections(source)) {
      await visitor.save(title, source);
      const [form, text] = [await open(title, id), source.slice(start, end)];
      expect((await send(form, text)).status).toBe(303);
      expect(await visitor.source(title)).toBe(source);
      await send(form, `${text}!`);
      expect(await visitor.source(title)).toBe(`${source.slice(0, end)}!${source.slice(end)}`);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(10);
});
