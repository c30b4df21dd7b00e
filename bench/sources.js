import { generate } from './generate.js';

export const MIB = 1024 * 1024;

/** As many pieces as fit in that many bytes. */
function fill(bytes, piece) {
  let text = '';
  for (let i = 0, size = 0; ; i++) {
    const next = piece(i);
    if ((size += Buffer.byteLength(next)) > bytes) return text;
    text += next;
  }
}

const prose = [...generate(1_000)].filter((_, i) => i % 5 === 4).map(({ content }) => `${content}\n\n`);

/** Each makes a source of about the given size. All but the first press on one costly corner. */
export const COSTLY_SOURCES = {
  Prose: (bytes) => fill(bytes, (i) => prose[i % prose.length]),
  Links: (bytes) => fill(bytes, (i) => `_(${i.toString(36)})`),
  'One link': (bytes) => fill(bytes, () => '_(a)'),
  Topics: (bytes) => fill(bytes, (i) => `*(${i.toString(36)})`),
  Symbols: (bytes) => fill(bytes, () => '_H(*)'),
  Headings: (bytes) => fill(bytes, () => '<h2>a'),
  Cells: (bytes) => `<table>${fill(bytes - 7, () => '<col><td>a')}`,
  Lines: (bytes) => fill(bytes, (i) => `${'ab'[((i * i) % 7) % 2]}\n`),
  Signs: (bytes) => fill(bytes, () => 'a"<&'),
  Words: (bytes) => fill(bytes, (i) => `${i.toString(36)}é${i % 9 ? ' ' : '語\n'}`),
  Lisp: (bytes) => fill(bytes, () => `<code lang="lisp">${'(* a)'.repeat(100)}</code>\n`),
  C: (bytes) => fill(bytes, () => `<code lang="c">${'a'.repeat(40_000)}</code>\n`),
};

/** These press on the compiler alone: as many elements as a source can have, and still be shown with them. */
export const CROWDED_SOURCES = {
  'Distinct headings': (bytes) => fill(bytes, (i) => `<h2>${(36 ** 3 + i).toString(36)}`),
  'Cells within the limit': (bytes) => `<table>${fill(bytes - 7, () => '<td>a\n\nb')}`,
  'Paragraphs in open tags': (bytes) => `<b><i>${fill(bytes - 6, () => 'a\n\n')}`,
  Breaks: (bytes) => fill(bytes, () => '<br>a'),
  'Distinct addresses': (bytes) => fill(bytes, (i) => `<a href=${i.toString(36)}>a`),
};
