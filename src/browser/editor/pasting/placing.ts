// How the text around a paste bears on it.
import { SHORT_FORM_MARKER } from '../../../short-form-marker.js';
import { lineEnd, lineStart, type Selected } from '../typing/edit.js';
import { isLiteral, openAt } from '../typing/elements.js';

const BLOCK = '(?:h[1-6]|[uod]l|table|pre|code lang|blockquote|div|hr|figure|details)\\b';
const STARTS_WITH_BLOCK = new RegExp(`^<${BLOCK}`);
const ENDS_WITH_BLOCK =
  /(?:<\/(?:h[1-6]|[uod]l|table|pre|blockquote|div|figure|details)>|<hr>|\n<\/code>|^<code lang.*)$/;
/** How far back an unfinished tag or short form is looked for. */
const REACH = 2000;
const OPEN_SHORT_FORM = new RegExp(String.raw`${SHORT_FORM_MARKER}\([^)]*$`);
const CANNOT_BE_LABEL = new RegExp(
  String.raw`://|\n\s*\n|${SHORT_FORM_MARKER}\(|</?(?:a|li|t[dhr]|h[1-6]|[uo]l|pre)\b`,
  'i',
);

/** Whether the place is in a literal, a tag or a short form, where pasted text is meant as it is. */
export function takesTextOnly({ text, from }: Selected): boolean {
  const before = text.slice(Math.max(lineStart(text, from), from - REACH), from);
  const isInTag = /<[a-z][a-z\d]*\s+[\w-]+=[^<>]*$/i.test(before);
  return isInTag || OPEN_SHORT_FORM.test(before) || isLiteral(openAt(text, from).at(-1));
}

/** Whether a pasted URL should link the selection, and not take its place. */
export function isLinkable({ text, from, to }: Selected): boolean {
  const words = text.slice(from, to).trim();
  return words !== '' && !CANNOT_BE_LABEL.test(words) && !openAt(text, from).some(({ name }) => name === 'a');
}

/** Whether the paste is a few words within a line, which a browser gave with the heading or item around them. */
export function isWordsInLine({ text, from, to }: Selected, markup: string): boolean {
  const rest = text.slice(lineStart(text, from), from) + text.slice(to, lineEnd(text, to));
  const isOneLine = !/[\n\t]/.test(text.slice(from, to).trim());
  return (
    isOneLine && rest.trim() !== '' && STARTS_WITH_BLOCK.test(markup) && !/<(?:a|img) |[_*HQ]\(/.test(markup)
  );
}

/** The markup for the selected paste. Blocks get lines of their own, and words keep the spaces around them. */
export function fitted({ text, from, to }: Selected, markup: string): string {
  const pasted = text.slice(from, to);
  const lead = pasted.slice(0, pasted.length - pasted.trimStart().length);
  const trail = pasted.trim() === '' ? '' : pasted.slice(pasted.trimEnd().length);
  const above = from === lineStart(text, from) ? '' : '\n';
  const below = to === lineEnd(text, to) && !trail.includes('\n') ? '' : '\n';
  return (
    (STARTS_WITH_BLOCK.test(markup) ? above : lead) + markup + (ENDS_WITH_BLOCK.test(markup) ? below : trail)
  );
}
