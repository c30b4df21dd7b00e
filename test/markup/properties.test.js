import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../src/markup/compile.js';
import { render } from '../../src/markup/render.js';
import { titleKey } from '../../src/markup/title.js';
import { ALLOWED_ELEMENTS } from '../../src/markup/sanitize/whitelist.js';
import { exactText, expectSound, parse, readText, select, wikiLinks } from './page.js';
import { addresses, factsOf, htmlOf } from './wiki.js';

const check = (property) => fc.assert(property, { seed: 1958, numRuns: 500 });

const tagName = fc.oneof(
  fc.constantFrom(...'a b p li dd table td h2 div ruby rt'.split(' ')),
  fc.constantFrom(...[...ALLOWED_ELEMENTS].filter((name) => name !== 'pre' && name !== 'code')),
  fc.constantFrom(
    ...'svg math select template textarea title plaintext xmp noscript form wbr body'.split(' '),
  ),
);
// prettier-ignore
const attributes = fc.constantFrom(
  '', '', '', '/', ' href="http://a.example/"', ' href=Local', ' src="/\\b.example"', ' name=x', ' name=main',
  ' href=" jav&#x09;ascript:x"', ' cite="./data:x"', ' class="new ui-x y"', ' onclick=x id=x', ' n=0', ' title="<b>"',
);
// prettier-ignore
const scrap = fc.constantFrom(
  'x', 'Two words. ', ' ', '\n', '\n\n', '\r\n', '_(A)', '_(b|<i>)', '*(T)', '*(u)', '/(T)', '/(Empty)', '_H(car)',
  '_P(ftp://a.example/)', '_Q(a)', '_Q(-)', 'http://a.example/', '_(', '*(', ')', '\\', '|', '<', '>', '"', '&', '&lt;', '&#0;', '\0',
  '\ud800', '<!--', '-->', '<code>c</code>', '<pre>\n\np</pre>', '<code lang=lisp>(car)</code>', '</pre>',
  '<script>s</script>', ' href="',
);
const soup = fc
  .array(
    fc.oneof(
      { weight: 3, arbitrary: fc.tuple(tagName, attributes).map(([name, rest]) => `<${name}${rest}>`) },
      { weight: 1, arbitrary: tagName.map((name) => `</${name}>`) },
      { weight: 4, arbitrary: scrap },
    ),
    { maxLength: 40, size: 'max' },
  )
  .map((pieces) => pieces.join(''));
const anySource = fc.oneof({ weight: 9, arbitrary: soup }, fc.string({ unit: 'binary' }));
const literalText = anySource
  .map((text) => text.toWellFormed().replace(/[\0\r]/g, ''))
  .map((text) => text.replace(/<\/(pre|code)/gi, '< /$1'));

const facts = factsOf([{ title: 'A', content: 'In *(T), by <a href="x">me</a>.' }]);

test('any string renders to well-formed HTML within the whitelist', () => {
  check(fc.property(anySource, (source) => void expectSound(htmlOf(source, facts))));
});

test('any summary is sound, small, and reads as its text', () => {
  check(
    fc.property(anySource, (source) => {
      const { summary, summaryText } = compile(source);
      const page = expectSound(render(summary.parts, facts, addresses));
      expect(exactText(page)).toBe(summaryText);
      // A link that may name a section has two readings, of which the page shows one.
      if (!summary.parts.some((part) => part[0] === 'section'))
        expect(new Set(wikiLinks(page).map(({ title }) => titleKey(title)))).toEqual(
          new Set(summary.linkKeys),
        );
      expect(Buffer.byteLength(JSON.stringify(summary))).toBeLessThan(2500);
    }),
  );
});

test.each(['<pre>\n', '<code>', '<code lang="lisp">\n', '<code lang="python">\n'])(
  'the text after %j comes out as it went in',
  (opening) => {
    const closing = opening.startsWith('<pre') ? '</pre>' : '</code>';
    check(
      fc.property(literalText, (text) => {
        const [literal] = select(parse(htmlOf(`<ul><li>${opening}${text}${closing}`)), 'li > *');
        expect(exactText(literal)).toBe(text);
      }),
    );
  },
);

test('links, topics and search text are what the page shows', () => {
  check(
    fc.property(soup, (source) => {
      const { parts, links, topics, searchText } = compile(source);
      const titles = new Map([...links, ...topics].map(({ key, title }) => [key, title]));
      const page = parse(render(parts, { titles, members: new Map() }, addresses));
      const shown = (kind) => [
        ...new Set(wikiLinks(page).flatMap((link) => (link.kind === kind ? titleKey(link.title) : []))),
      ];
      expect(shown('internal')).toEqual(links.map(({ key }) => key));
      expect(shown('category')).toEqual(topics.map(({ key }) => key));
      expect(shown('new')).toEqual([]);
      const words = readText(page).replaceAll(' ¶ ', ' ');
      expect(searchText.replaceAll('\n', ' ').slice(0, words.length)).toBe(words);
    }),
  );
});

test('nothing that imitates the stand-in of a slot becomes one', () => {
  const imitation = fc.constantFrom(
    ...[
      '\0',
      '&#0;',
      '&#x0',
      '0',
      '1',
      '<wbr n=0>',
      '<wbr n=1>',
      '<b n=0>',
      '<!---->',
      '</>',
      '["link","a","a"]',
    ],
    ...['<b title="\u00000\0">', '<pre>\u00000\0</pre>', ' href="', '"'],
  );
  check(
    fc.property(fc.array(imitation), fc.array(imitation), (before, after) => {
      const { parts } = compile(`${before.join('')}_(Real)${after.join('')}`);
      expect(parts.filter((part) => typeof part !== 'string')).toEqual([['link', 'real', 'Real']]);
    }),
  );
});

test('a document survives being stored as JSON', () => {
  check(
    fc.property(anySource, (source) => {
      const document = compile(source);
      expect(JSON.parse(JSON.stringify(document))).toStrictEqual(document);
    }),
  );
});
