import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../../src/refusal.js';
import { readLisp } from '../../../src/transfer/read/cliki2/lisp.js';

const RUNS = { seed: 1958, numRuns: 2000 };

const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 5 },
    fc.string({ unit: 'binary' }),
    fc.string(),
    fc.integer(),
    fc.array(tie('value'), { maxLength: 4 }),
  ),
}));

function print(value) {
  if (Array.isArray(value)) return value.length === 0 ? 'NIL' : `(${value.map(print).join('\n ')})`;
  return typeof value === 'string' ? `"${value.replace(/["\\]/g, '\\$&')}"` : String(value);
}

test("strings, SBCL's base strings, integers, keywords and NIL are read", () => {
  expect(readLisp('("a\\"b\nc" #A((9) BASE-CHAR . "127.0.0.1") 42 :moderator NIL) ; end')).toEqual([
    'a"b\nc',
    '127.0.0.1',
    42,
    { symbol: ':MODERATOR' },
    [],
  ]);
});

test.each(['#.(run-program "x")', '#1=(#1#)', "'a", '#S(account)'])(
  'the reader macro in %s is refused',
  (text) => {
    expect(() => readLisp(text)).toThrow(/is not a list, string, integer or symbol/);
  },
);

test('deep nesting is refused before it can exhaust the stack', () => {
  expect(() => readLisp('('.repeat(1_000_000))).toThrow(/nested more than 32 deep/);
});

test('a value that is cut short names the line where it starts', () => {
  expect(() => readLisp('("a"\n "b')).toThrow('line 2: the file ends inside a string.');
});

test('whatever is printed reads back', () => {
  fc.assert(
    fc.property(values, (value) => void expect(readLisp(print(value))).toEqual(value)),
    RUNS,
  );
});

test('a damaged value is read or refused, and nothing else', () => {
  const noise = fc.array(fc.constantFrom(...'()"\\#;|.\' \n\0a1', '#A((1) BASE-CHAR . '), { maxLength: 8 });
  const property = fc.property(values, noise, fc.nat(), fc.nat(5), (value, signs, place, lost) => {
    const text = print(value);
    const at = place % (text.length + 1);
    try {
      readLisp(text.slice(0, at) + signs.join('') + text.slice(at + lost));
      return true;
    } catch (error) {
      return error instanceof Refusal && /^line \d+: [^\n]+$/.test(error.message);
    }
  });
  fc.assert(property, RUNS);
});
