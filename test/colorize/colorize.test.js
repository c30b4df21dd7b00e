import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createColorizer } from '../../src/colorize/colorize.js';
import { grammarOf, languageNames } from '../../src/colorize/languages.js';
import { colorize, htmlOf, spansOf, textOf } from './reading.js';

const MIB = 1 << 20;
const oneNamePerGrammar = [...new Map(languageNames.map((name) => [grammarOf(name), name])).values()];
const isColored = (colored) => htmlOf(colored).includes('<span');

describe('languages', () => {
  const cliki2 = `lisp common-lisp common-lisp-file scheme elisp clojure basic-c c c++ java objective-c erlang
    python haskell diff webkit`;

  test.each(cliki2.split(/\s+/))("CLiki2's %s is coloured, whatever its case", (language) => {
    expect(isColored(colorize('+ f("s")', language.toUpperCase()))).toBe(true);
  });

  test.each(oneNamePerGrammar.filter((name) => grammarOf(name) !== 'plain'))(
    '%s has a working grammar',
    (name) => {
      expect(isColored(colorize('# a\n+ b = "s" 1\n<p>', name))).toBe(true);
    },
  );

  test.each(['zzz', '', 'constructor', '__proto__'])('"%s" is unknown', (language) => {
    expect(colorize('x', language)).toBeUndefined();
  });

  test.each(['text', 'plain', 'none'])('%s is known and plain', (language) => {
    expect(colorize('(a <b> & "c")', language)).toEqual(['(a &lt;b&gt; &amp; "c")']);
  });

  test('a script inside HTML is coloured as JavaScript', () => {
    expect(spansOf(colorize('<script>return 1</script>', 'html'), 'hljs-keyword')).toEqual(['return']);
  });

  test('a comment of many kilobytes is a comment to its end', () => {
    const comment = `/*${' return\n'.repeat(1000)}*/`;
    const colored = colorize(`${comment} while`, 'c');
    expect(spansOf(colored, 'hljs-comment').join('')).toBe(comment);
    expect(spansOf(colored, 'hljs-keyword')).toEqual(['while']);
  });
});

describe('any code', () => {
  const fragments = [
    ...' \t\n\r\u2028"\'`\\()[]{}<>&#|;:,.$@?*/=-+%😀é1',
    ...'car if def class /* */ #| |# #\\ #+( ${ &amp; <script> </span> """'.split(' '),
    'a'.repeat(300),
    '😀'.repeat(301),
  ];
  const code = fc.string({ unit: fc.constantFrom(...fragments), maxLength: 60, size: 'max' });

  test.each(oneNamePerGrammar)('keeps its text in %s, in well-formed pieces', (language) => {
    const property = fc.property(code, (source) => {
      const colored = colorize(source, language);
      expect(textOf(colored)).toBe(source);
      for (const html of colored.filter((part) => typeof part === 'string')) {
        expect(html.isWellFormed()).toBe(true);
        expect(html.split('<span').length).toBe(html.split('</span>').length);
        expect(html.replace(/<span class="[\w -]+">|<\/span>|&(amp|lt|gt);/g, '')).not.toMatch(/[<>&]/);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe('cost', () => {
  const sizeOf = (colored) => colored.reduce((size, part) => size + (part.length ?? 100), 0);
  const DEFUN = '(defun add (a b)\n  "Adds."\n  (let ((sum (+ a b))) (list sum :done)))\n';

  test('65 KB of Lisp in many blocks is all coloured', () => {
    const color = createColorizer();
    for (let size = 0; size < 65_000; size += DEFUN.length)
      expect(isColored(color(DEFUN, 'lisp'))).toBe(true);
  });

  test('a block too large to colour is plain, and leaves the budget to the others', () => {
    const color = createColorizer();
    expect(color('<a> '.repeat(MIB / 4), 'html')).toEqual(['&lt;a&gt; '.repeat(MIB / 4)]);
    expect(isColored(color(DEFUN, 'lisp'))).toBe(true);
  });

  test.each([
    ['lisp', '('.repeat(4000)],
    ['lisp', 't '.repeat(2000)],
    ['lisp', '('],
    ['c', `"s" ${'a'.repeat(40_000)}`],
  ])('a mebibyte of costly %s starts coloured, ends plain and stays small', (language, block) => {
    const color = createColorizer();
    const blocks = Array.from({ length: MIB / (block.length + 20) }, () => color(block, language));
    expect(blocks[0]).not.toEqual([block]);
    expect(blocks.at(-1)).toEqual([block]);
    expect(sizeOf(blocks.flat())).toBeLessThan(3 * MIB);
  });

  test('spans nested beyond reason are given up', () => {
    expect(colorize('`${'.repeat(1000), 'javascript')).toEqual(['`${'.repeat(1000)]);
  });

  test('HTML and JavaScript do not embed each other without end', () => {
    const code = '<script><a>'.repeat(400);
    expect(textOf(colorize(code, 'html'))).toBe(code);
  });
});
