import { describe, expect, test } from 'vitest';
import { colorize, parensOf, spansOf, symbolsOf } from './reading.js';

const lisp = (code) => colorize(code, 'lisp');

describe('Common Lisp', () => {
  test('a standard symbol comes with its page and its text as typed', () => {
    expect(lisp('CL:char< x')).toEqual([
      { symbol: 'char<', page: 'Body/f_chareq.htm', text: 'CL:char<' },
      ' x',
    ]);
  });

  test.each([
    ['after reader macros', "#'car 'cdr `(,list ,@rest) #.pi", 'car cdr list rest pi'],
    ['made of signs', '(1+ (* *print-base* 1-)) &key', '1+ * *print-base* 1- &key'],
    ['after characters that look like syntax', '#\\( #\\; #\\" #\\| #\\\\ car', 'car'],
    ['after nested comments', '#| cdr #| cons |# last |# car', 'car'],
    ['after an escaped quote', '"cdr \\" cons \\\\" car', 'car'],
    ['after a feature expression', '#+(or sbcl (not ccl)) (car x) #-nil cdr', 'car cdr'],
    ['in the place of a defined name', '(defmethod print-object)', 'defmethod print-object'],
  ])('symbols are found %s', (_, code, symbols) => {
    expect(symbolsOf(lisp(code)).join(' ')).toBe(symbols);
  });

  test.each([
    ':list',
    '#:car',
    'my:car',
    'my::car',
    'my-car',
    'car.x',
    'a#car',
    '|a car|',
    'a|b car |c',
    'a\\ car',
    '#\\t',
    '"car',
    '; car',
    '#| car',
    '#<FUNCTION CAR>',
    '~A 3.2',
  ])('%s holds no standard symbol', (code) => {
    expect(symbolsOf(lisp(code))).toEqual([]);
  });

  test('numbers are told from symbols that look like them', () => {
    const numbers = ['1', '-2/3', '4.', '.5', '6.0d-7', '#xFF', '#36rZ', '#*101'];
    expect(spansOf(lisp(`${numbers.join(' ')} 1st 2/x a1 1.2.3`), 'hljs-number')).toEqual(numbers);
  });

  test('keywords, earmuffs, defining macros and defined names each have a class', () => {
    const colored = lisp('(defsystem demo :serial *a* +b+ (default-value c))');
    expect(spansOf(colored, 'hljs-symbol')).toEqual([':serial']);
    expect(spansOf(colored, 'hljs-variable')).toEqual(['*a*', '+b+']);
    expect(spansOf(colored, 'hljs-keyword')).toEqual(['defsystem']);
    expect(spansOf(colored, 'hljs-title')).toEqual(['demo']);
  });
});

describe('parentheses', () => {
  test('colours follow the depth and start again after six', () => {
    expect(parensOf(lisp('((((((())))))) ()'))).toBe('(1 (2 (3 (4 (5 (6 (1 )1 )6 )5 )4 )3 )2 )1 (1 )1');
  });

  test('one that closes nothing does not disturb the rest', () => {
    expect(parensOf(lisp(')) (('))).toBe(')1 )1 (1 (2');
  });

  test('depth has no limit', () => {
    expect(spansOf(lisp('('.repeat(6000)), 'paren-6')).toHaveLength(1000);
  });

  test.each([
    ['lisp', '(#\\( "(" |(| a\\( #|(|# #(1) ; (\n)'],
    ['scheme', '(#\\( "(" |(| #|(|# #;(1) ; (\n)'],
    ['elisp', '(?\\( ?( ?\\" ?; "(" a\\( ok?(1) ; (\n)'],
    ['clojure', '(\\( \\; \\" "(" #"\\(" | #(1) ; (\n)'],
  ])('%s counts only those that the reader would', (language, code) => {
    expect(parensOf(colorize(code, language))).toBe('(1 (2 )2 )1');
  });
});

test.each([
  ['scheme', '(define (f x) (car if))', 'define'],
  ['elisp', '(defun f (x) (car if))', 'defun'],
  ['clojure', '(defn f [x] (first if))', 'defn'],
])('%s has its own keywords and no links to the HyperSpec', (language, code, keyword) => {
  const colored = colorize(code, language);
  expect(spansOf(colored, 'hljs-keyword')).toEqual([keyword]);
  expect(spansOf(colored, 'hljs-title')).toEqual(['f']);
  expect(symbolsOf(colored)).toEqual([]);
});
