// Reads what inline styles mean. Word processors say by them what web pages say by tags.
import { MONOSPACE, type STYLE_PROPERTIES } from '../../pasted-styles.js';
import { attribute, type Element } from '../tree.js';

export type Style = Partial<Record<(typeof STYLE_PROPERTIES)[number], string>>;

/** The classes of what is no part of a page's text: labels for screen readers, and controls beside headings and code. */
const ASIDE =
  /(?:^|\s)(?:sr-only|visually-hidden|mw-editsection|katex-html|linenos?|lineno|blob-num|ui-(?:unseen|copy|anchor|edit-section))(?:\s|$)/;

export function styleOf(element: Element): Style {
  const style: Record<string, string> = {};
  for (const declaration of attribute(element, 'style')?.toLowerCase().split(';') ?? []) {
    const colon = declaration.indexOf(':');
    if (colon > 0) style[declaration.slice(0, colon).trim()] = declaration.slice(colon + 1).trim();
  }
  return style;
}

export function isHidden(element: Element, style = styleOf(element)): boolean {
  if (style.display === 'none' || attribute(element, 'hidden') !== undefined) return true;
  const classes = attribute(element, 'class') ?? '';
  const copies = (): boolean => /copy/i.test(`${classes} ${attribute(element, 'aria-label')}`);
  return (
    ASIDE.test(classes) || element.tagName === 'clipboard-copy' || (element.tagName === 'button' && copies())
  );
}

export function isMonospace(element: Element, style: Style): boolean {
  return MONOSPACE.test(style['font-family'] ?? attribute(element, 'face') ?? '');
}

/** Whether line breaks in the text are shown, if the style says. */
export function keepsLines(style: Style): boolean | undefined {
  const value = style['white-space-collapse'] ?? style['white-space'];
  return value === undefined ? undefined : /^(?:pre|break-spaces)/.test(value);
}

/** The formats that a style turns on or off, by the tags that stand for them. */
export function formatsOf(element: Element, style: Style): Record<string, boolean> {
  // Chromium wraps loose words in such a span, with all that they inherit from the page.
  if (style.display === 'inline !important') return {};
  const formats: Record<string, boolean> = {};
  const [weight, slant] = [style['font-weight'], style['font-style']];
  if (weight && /^(?:bold|normal|\d)/.test(weight))
    formats.b = weight.startsWith('bold') || parseInt(weight) >= 600;
  if (slant && /^(?:italic|oblique|normal)/.test(slant)) formats.i = !slant.startsWith('normal');
  const lines = style['text-decoration-line'] ?? style['text-decoration'] ?? '';
  if (lines.includes('line-through')) formats.s = true;
  if (element.tagName !== 'span' && element.tagName !== 'font') return formats;
  if (lines.includes('underline')) formats.u = true;
  if (style['vertical-align'] === 'super') formats.sup = true;
  if (style['vertical-align'] === 'sub') formats.sub = true;
  if (isMonospace(element, style)) formats.code = true;
  return formats;
}
