import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compareTexts } from '../../src/diff/compare.js';

const FEED = { maxRows: 40, maxCharacters: 4000 };

const numbered = (count, line = (n) => `line ${n}`) => Array.from({ length: count }, (_, i) => line(i + 1));
const textOf = (line) => line.pieces.map(({ text }) => text).join('');
const marked = (line) => line?.pieces.map(({ text, changed }) => (changed ? `[${text}]` : text)).join('');
const rowsOf = (...args) => compareTexts(...args).hunks.flat();
const shown = (...args) => rowsOf(...args).map(({ before, after }) => [marked(before), marked(after)]);
const piecesOf = (rows) =>
  rows.flatMap(({ before, after }) => [before, after].flatMap((l) => l?.pieces ?? []));
const sizeOf = (rows) => piecesOf(rows).reduce((size, { text }) => size + text.length, 0);

describe('words', () => {
  test.each([
    ['one word', 'The [quick] vixen.', 'The [drowsy] vixen.'],
    ['a whole word for one letter', 'Der [Bär] schläft', 'Der [Bar] schläft'],
    ['neighbouring words as one', 'The [quick brown] vixen runs', 'The [very old red] vixen runs'],
    ['two places apart', '[A] vixen and a [dog].', '[The] vixen and a [cat].'],
    ['an added word', 'The vixen.', 'The [old ]vixen.'],
    ['a sign without its word', 'Stop[.]', 'Stop[!]'],
    ['Chinese by character', '我喜欢[猫]和鱼', '我喜欢[狗]和鱼'],
    ['Japanese by character', 'これは[ペ]ンです', 'これは[パ]ンです'],
    ['a whole emoji', 'so[😀]', 'so[😁]'],
    ['an added space', 'a b', 'a [ ]b'],
    ['a changed indentation', '[\t]a b', '[  ]a b'],
    ['unrelated lines whole', '[Lisp is a family of languages]', '[Nobody expected a storm that evening]'],
  ])('marks %s', (_, before, after) => {
    const unmarked = (text) => text.replace(/[[\]]/g, '');
    expect(shown(unmarked(before), unmarked(after))).toEqual([[before, after]]);
  });

  test('finds the changes at both ends of a very long paragraph', () => {
    const middle = numbered(20_000).join(' ');
    expect(shown(`a ${middle} b`, `c ${middle} d`)).toEqual([[`[a] ${middle} [b]`, `[c] ${middle} [d]`]]);
  });
});

describe('rows', () => {
  test('equal texts have no hunks', () => {
    expect(compareTexts('a\nb', 'a\nb')).toEqual({ hunks: [], cutShort: false });
  });

  test('an empty text has no lines', () => {
    const line = { number: 1, pieces: [{ text: 'a b', changed: true }] };
    expect(rowsOf('', 'a b')).toStrictEqual([{ changed: true, after: line }]);
    expect(rowsOf('a b', '')).toStrictEqual([{ changed: true, before: line }]);
  });

  test('a change has three lines of context, and changes whose context meets share a hunk', () => {
    const after = numbered(40, (n) => ([5, 12, 30].includes(n) ? 'new' : `line ${n}`));
    const { hunks } = compareTexts(numbered(40).join('\n'), after.join('\n'));
    expect(hunks.map((rows) => [rows[0].before.number, rows.at(-1).before.number])).toEqual([
      [2, 15],
      [27, 33],
    ]);
  });

  test('a reworded paragraph stands beside its old self, not beside one inserted before it', () => {
    expect(shown('The first one.\n\nA second thought', 'News\n\nThe first two.\n\nA second look')).toEqual([
      [undefined, '[News]'],
      [undefined, '[]'],
      ['The first [one].', 'The first [two].'],
      ['', ''],
      ['A second [thought]', 'A second [look]'],
    ]);
  });

  test('a large edit with moved lines still shows only what changed', () => {
    const before = numbered(20_000);
    const after = before.map((line, i) =>
      i % 20 === 0 ? before[i + 1] : i % 20 === 1 ? before[i - 1] : line,
    );
    const rows = rowsOf(before.join('\n'), after.join('\n'), { maxRows: Infinity });
    expect(rows.filter(({ changed }) => changed)).toHaveLength(2000);
  });
});

describe('limits', () => {
  test('unrelated texts are cut short at 5,000 rows', () => {
    const { hunks, cutShort } = compareTexts(
      numbered(50_000).join('\n'),
      numbered(50_000, String).join('\n'),
    );
    expect([hunks.flat().length, cutShort]).toEqual([5000, true]);
  });

  test('a line with too many changes is marked more plainly, and shown whole', () => {
    const [before, after] = ['a', 'b'].map((word) => numbered(30_000, (n) => `same${n} ${word}`).join(' '));
    const rows = rowsOf(before, after);
    expect(piecesOf(rows).length).toBeLessThanOrEqual(6);
    expect(textOf(rows[0].after)).toBe(after);
  });

  test('a change in the middle of long paragraphs is visible in a feed', () => {
    const long = 'word '.repeat(5000);
    const text = (word) => `${long}\n${long}\n${long}${word} ${long}`;
    const { hunks, cutShort } = compareTexts(text('old'), text('new'), FEED);
    expect(marked(hunks[0][2].after)).toMatch(/^….*word \[new\] word.*…$/);
    expect(sizeOf(hunks.flat())).toBeLessThanOrEqual(4000);
    expect(cutShort).toBe(false);
  });

  test('a long new line is cut, and says so', () => {
    const { hunks, cutShort } = compareTexts('', 'a'.repeat(9000), FEED);
    expect([marked(hunks[0][0].after), cutShort]).toEqual([`[${'a'.repeat(3999)}…]`, true]);
  });

  test('losing only context is not being cut short', () => {
    expect(compareTexts('a\nb\nc', 'x\nb\nc', { maxRows: 1 }).cutShort).toBe(false);
  });
});

describe('any two texts', () => {
  const text = fc.string({
    unit: fc.constantFrom(
      'a',
      'b',
      'word',
      ' ',
      ' ',
      '\n',
      '\n',
      '\t',
      '.',
      '猫',
      '😀',
      '😁',
      '\u0301',
      '\u200d',
    ),
    maxLength: 80,
    size: 'max',
  });

  test('the rows turn the one into the other', () => {
    const property = fc.property(text, text, (before, after) => {
      const lines = before === '' ? [] : before.split('\n');
      const rebuilt = [];
      let done = 0;
      const { hunks, cutShort } = compareTexts(before, after);
      for (const rows of hunks) {
        const first = rows.find((row) => row.before)?.before.number ?? 1;
        rebuilt.push(...lines.slice(done, (done = first - 1)));
        for (const row of rows) {
          if (row.before) expect([textOf(row.before), row.before.number]).toEqual([lines[done], ++done]);
          if (row.after) expect(row.after.number).toBe(rebuilt.push(textOf(row.after)));
          expect(piecesOf([row]).some(({ changed }) => changed)).toBe(row.changed);
          expect(piecesOf([row]).every((piece) => piece.text.isWellFormed())).toBe(true);
        }
      }
      expect([[...rebuilt, ...lines.slice(done)].join('\n'), cutShort]).toEqual([after, false]);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  test('the limits hold, and the first change is visible within them', () => {
    const limits = fc.record({
      maxRows: fc.integer({ min: 1, max: 8 }),
      maxCharacters: fc.integer({ min: 20, max: 120 }),
    });
    const property = fc.property(text, text, limits, (before, after, limit) => {
      const rows = rowsOf(before, after, limit);
      expect(rows.length).toBeLessThanOrEqual(limit.maxRows);
      expect(sizeOf(rows)).toBeLessThanOrEqual(limit.maxCharacters);
      expect(piecesOf(rows).some(({ changed }) => changed)).toBe(before !== after);
      expect(piecesOf(rows).every((piece) => piece.text.isWellFormed())).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
