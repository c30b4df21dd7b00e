import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mergeTexts } from '../../src/diff/merge.js';

/** A bar stands for a line break. */
const lines = (text) => text.replaceAll('|', '\n');
const merge = (...texts) => mergeTexts(...texts.map(lines));
const clean = (text) => ({ text, clashes: [] });

describe('clean merges', () => {
  test.each([
    ['distant lines', 'a|b|c', 'A|b|c', 'a|b|C', 'A|b|C'],
    ['adjacent lines', 'a|b', 'A|b', 'a|B', 'A|B'],
    ['adjacent lines that both become several', 'a|b', 'A|X|b', 'a|Y|B', 'A|X|Y|B'],
    ['a change to the last line and a line after it', 'a|b', 'a|B', 'a|b|c', 'a|B|c'],
    ['a deletion and an insertion beside it', 'a|b|c', 'a|c', 'a|b|X|c', 'a|X|c'],
    ['an identical change among others', 'a|b|c|d|e', 'A|b|C|d|e', 'a|b|C|d|E', 'A|b|C|d|E'],
    ['an identical change inside longer ones', 'a|b|c', 'A|B|c', 'a|B|C', 'A|B|C'],
    ['deletions that overlap', 'a|b|c|d|e', 'a|d|e', 'a|b|e', 'a|e'],
    ['an identical insertion before a replaced line', 'a|b', 'a|X|B', 'a|X|b', 'a|X|B'],
    ['an identical paragraph after a reworded one', 'a b||c', 'a b d||X||c', 'a b||X||c', 'a b d||X||c'],
    ['an identical paragraph and a deleted one', 'a||b||c', 'b||X||c', 'a||b||X||c', 'b||X||c'],
  ])('%s merge, whichever came first', (_, base, mine, theirs, merged) => {
    expect(merge(base, mine, theirs)).toEqual(clean(lines(merged)));
    expect(merge(base, theirs, mine)).toEqual(clean(lines(merged)));
  });
});

describe('clashes', () => {
  test.each([
    ['two changes to one line', 'a|b|c', 'a|M|c', 'a|T|c', 2, 'M', 'T'],
    ['two insertions at one place', 'a|b', 'a|M|b', 'a|T|b', 2, 'M', 'T'],
    ['two additions of several paragraphs', 'a', 'a||M||N', 'a||T||U', 3, 'M||N', 'T||U'],
    ['an insertion among deleted lines', 'a|b|c|d', 'a|b|M|c|d', 'a|d', 2, 'b|M|c', ''],
    ['an insertion among replaced lines', 'a|b', 'A|B', 'a|T|b', 1, 'A|B', 'a|T|b'],
    ['a change to a line that I deleted', 'a|b|c', 'a|c', 'a|T|c', 2, '', 'T'],
    ['a change to a paragraph that they deleted', 'a||b', 'M||b', 'b', 1, 'M|', ''],
    ['a change to an article that I emptied', 'a', '', 'T', 1, '', 'T'],
    ['two new articles, narrowed to what differs', '', 'a|M|c', 'a|T|c', 2, 'M', 'T'],
    ['a line that may be the same addition', 'a|b|c', 'a|X|c', 'a|X|b|c', 3, '', 'b'],
  ])('%s clash, and my version stays', (_, base, mine, theirs, line, myPart, theirPart) => {
    expect(merge(base, mine, theirs)).toEqual({
      text: lines(mine),
      clashes: [expect.objectContaining({ line, mine: lines(myPart), theirs: lines(theirPart) })],
    });
  });

  test('everything else is merged, and lines are counted in the result', () => {
    expect(merge('a|b|c|d', 'a|M|C|d', 'X|Y|a|T|c|d|Z')).toEqual({
      text: lines('X|Y|a|M|C|d|Z'),
      clashes: [{ line: 4, mine: 'M', theirs: 'T' }],
    });
  });
});

describe('large texts', () => {
  const text = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

  test('changes among thousands of equal lines stay where they were made', () => {
    const edited = (...places) => text(30_000, (i) => (places.includes(i) ? `new ${i}` : 'same'));
    expect(mergeTexts(edited(), edited(10, 29_000), edited(15_000))).toEqual(
      clean(edited(10, 15_000, 29_000)),
    );
  });

  test('thousands of changes on each side merge', () => {
    const edited = (...rests) =>
      text(40_000, (i) => (rests.includes(i % 10) ? `new ${i}\nmore` : `line ${i}`));
    expect(mergeTexts(edited(), edited(2), edited(7))).toEqual(clean(edited(2, 7)));
  });

  test('unrelated texts clash as a whole', () => {
    const [base, mine, theirs] = ['b', 'm', 't'].map((word) => text(150_000, (i) => word + i));
    expect(mergeTexts(base, mine, theirs)).toEqual({ text: mine, clashes: [{ line: 1, mine, theirs }] });
  });

  test('an edit too tangled to follow clashes', () => {
    const bits = (seed) => text(50_000, () => ((seed = (seed * 48_271) % 2_147_483_647) & 64 ? 'a' : 'b'));
    const base = bits(1);
    const { clashes } = mergeTexts(base, bits(2), `${base.slice(0, 50_000)}theirs${base.slice(50_001)}`);
    expect(clashes.some(({ theirs }) => theirs.includes('theirs'))).toBe(true);
  });
});

describe('any edits', () => {
  const line = fc.constantFrom('', '', 'a', 'b', 'c', 'a b', 'a b c', 'c d');
  const action = fc.constantFrom('keep', 'keep', 'keep', 'delete', 'reword', 'replace', 'insert', 'common');
  const edited = (rows, side) =>
    rows
      .flatMap((row, i) => {
        const own = `${side}${i}`;
        return {
          keep: [row.line],
          delete: [],
          reword: [`${row.line} ${own}`],
          replace: [own],
          insert: [own, row.extra, row.line],
          common: [row.extra, row.line],
        }[row[side]];
      })
      .join('\n');
  const texts = fc
    .array(fc.record({ line, extra: line, mine: action, theirs: action }), { maxLength: 12 })
    .map((rows) => [rows.map((row) => row.line).join('\n'), edited(rows, 'mine'), edited(rows, 'theirs')]);
  const check = (assertion) =>
    fc.assert(
      fc.property(texts, (three) => assertion(...three)),
      { seed: 1, numRuns: 3000 },
    );

  test('an edit merged with no edit, or with itself, is that edit', () => {
    check((base, mine) => {
      expect(mergeTexts(base, mine, base)).toEqual(clean(mine));
      expect(mergeTexts(base, base, mine)).toEqual(clean(mine));
      expect(mergeTexts(base, mine, mine)).toEqual(clean(mine));
    });
  });

  test('each line that a side wrote is there once and in order: mine in the text, theirs there or in a clash', () => {
    check((base, mine, theirs) => {
      const { text, clashes } = mergeTexts(base, mine, theirs);
      expect(text.match(/.*mine.*/g)).toEqual(mine.match(/.*mine.*/g));
      const kept = [text, ...clashes.map((clash) => clash.theirs)].join('\n');
      expect(kept.match(/.*theirs.*/g)?.sort()).toEqual(theirs.match(/.*theirs.*/g)?.sort());
    });
  });

  test('a clash names the line where my version stands', () => {
    check((base, mine, theirs) => {
      const { text, clashes } = mergeTexts(base, mine, theirs);
      for (const clash of clashes.filter((each) => each.mine !== '')) {
        const own = clash.mine.split('\n');
        expect(text.split('\n').slice(clash.line - 1, clash.line - 1 + own.length)).toEqual(own);
      }
    });
  });

  test('a clean merge does not depend on who saved first', () => {
    check((base, mine, theirs) => {
      const [one, other] = [mergeTexts(base, mine, theirs), mergeTexts(base, theirs, mine)];
      if (one.clashes.length === 0) expect(other).toEqual(one);
    });
  });
});
