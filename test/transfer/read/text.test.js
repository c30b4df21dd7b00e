import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText } from '../../../src/transfer/read/text.js';

const TEXT = 'Café Лисп 🙂\nsecond line';

test.each(['utf8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
  '%s is read with a byte-order mark and without',
  (encoding) => {
    for (const addBOM of [true, false])
      expect(decodeText(iconv.encode(TEXT, encoding, { addBOM }), 'f')).toBe(TEXT);
  },
);

test('Windows and old Mac line ends become line feeds', () => {
  expect(decodeText(Buffer.from('a\r\nb\rc\n\x1a'), 'f')).toBe('a\nb\nc\n');
});

test('Windows-1252 is assumed for Western text, and the assumption is told with its line', () => {
  const told = [];
  const bytes = iconv.encode('one\n“déjà vu” — naïve, ação', 'windows-1252');
  expect(decodeText(bytes, 'f', { onAssumption: (reason) => told.push(reason) })).toBe(
    'one\n“déjà vu” — naïve, ação',
  );
  expect(told).toEqual([expect.stringMatching(/^Line 2 .*Windows-1252/)]);
});

test('a declared charset is used', () => {
  const page = '<meta charset="koi8-r"><p>Лисп';
  expect(decodeText(iconv.encode(page, 'koi8-r'), 'f')).toBe(page);
});

test('UTF-8 wins over a declaration that was left behind', () => {
  const page = '<meta charset="iso-8859-1"><p>déjà';
  expect(decodeText(Buffer.from(page), 'f')).toBe(page);
});

test.each([
  ['windows-1251', 'Семейство языков'],
  ['shift_jis', '括弧は友達です。'],
  ['windows-1250', 'Michała'],
])('undeclared %s is refused with the file, the line and the fix', (encoding, text) => {
  expect(() => decodeText(iconv.encode(`one\n${text}`, encoding), 'notes.md')).toThrow(
    /^notes\.md, line 2: .*as UTF-8/,
  );
});

test('UTF-8 with one stray byte is refused, not read as Latin-1', () => {
  expect(() => decodeText(Buffer.concat([Buffer.from('déjà\n\n'), Buffer.of(0xeb)]), 'f')).toThrow(
    /line 3: the byte 0xEB/,
  );
});

test('UTF-16 that is cut short is refused', () => {
  expect(() => decodeText(Buffer.from('\uFEFFab', 'utf16le').subarray(0, 5), 'f')).toThrow(/cut short/);
});
