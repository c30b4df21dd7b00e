import { createColorizer } from '../../src/colorize/colorize.js';

export const colorize = (code, language) => createColorizer()(code, language);

const unescape = (html) => html.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');

export const textOf = (colored) =>
  colored.map((part) => part.text ?? unescape(part.replace(/<[^>]*>/g, ''))).join('');

export const htmlOf = (colored) => colored.filter((part) => typeof part === 'string').join('');

export const symbolsOf = (colored) => colored.flatMap((part) => part.symbol ?? []);

/** The text of each innermost span that has this class. */
export const spansOf = (colored, name) =>
  [...htmlOf(colored).matchAll(new RegExp(`<span class="${name}">([^<]*)</span>`, 'g'))].map(([, html]) =>
    unescape(html),
  );

/** Each coloured parenthesis, followed by its colour. */
export const parensOf = (colored) =>
  [...htmlOf(colored).matchAll(/<span class="paren-(\d)">([()])<\/span>/g)]
    .map(([, color, paren]) => paren + color)
    .join(' ');
