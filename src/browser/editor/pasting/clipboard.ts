// Tells what a clipboard holds. These are pure functions of its text and its HTML.
import { MONOSPACE, STYLE_PROPERTIES } from '../../../pasted-styles.js';

/** `code` is a code editor's text in no language that is recognised here. */
export type Kind = 'plain' | 'url' | 'html' | 'markdown' | 'lisp' | 'code';

/** How much of a text is looked at. */
const SAMPLE = 20_000;

const STRUCTURE = /<(?:h[1-6]|li|table|tr|dl|blockquote|img|a)[\s>]/i;
const NAMES_LANGUAGE = /class="[^"<>]{0,200}\b(?:language-|highlight-source-)|<pre class="code"/;
const OWN_MARKUP =
  /(?:^|\s)(?:[_*/]\(\p{L}[^\n()"+=]{0,200}|_[HQ]\([^\s)]{1,64})\)(?![ \t]*[=;])|<(?:\/(?:h[1-6]|li|[uo]l|t[dr]|pre|code|[abi])>|img src=")/u;

/** One of these is enough to take a text for Markdown. */
const SURE_MARKDOWN = [
  /^ {0,3}(?:```|~~~)/m,
  /\[[^[\]\n]{1,200}\]\((?:https?:|[./#]|[\w-]+\.\w)[^\s)]{0,500}[ )]/,
  /^\|? ?:?-{3,}:? ?\|[-:| ]*$|^\|(?: ?:?-+:? ?\|)+$/m,
  /(?:^|\s)\*\*\p{L}[^*\n]{0,200}(?<!\s)\*\*(?!\w)/u,
  /^#{2,6} \S/m,
  /^[-*+] \S.*\n+ *[-*+] \S/m,
  /^1\. \S.*\n+2\. \S/m,
  /^\S.*\n={3,}$/m,
  /^# \S.*\n\n[^#\s]/,
];
/** Other texts have these too, so it takes two. */
const LIKELY_MARKDOWN = [
  /^# \S/m,
  /(?:^|\s)`[^`\n]{1,100}`/,
  /^> \S/m,
  /^[-*+] \S/m,
  /(?:^|\s)([*_])\p{L}[\p{L} ]{0,80}\1(?!\w)/u,
];

const LISP_START = /^(?:(?:;.*\n|#!.*\n|#[+-]\S+\s)\s*)*(?:[A-Z][A-Z-]*> )?['`]?\(([^\s()]+)/;
const LISP_OPERATOR =
  /^(?:def\w+|let\*?|lambda|loop|setf|setq|format|progn|cond|flet|labels|dolist|dotimes|mapcar|funcall|[-+*/=<>]|[\w*]+(?:[-:]+[\w*]+)+)$/i;

export function kindOf(text: string, html: string): Kind {
  const sample = text.trim().slice(0, SAMPLE);
  if (/^(?:(?:https?|ftp):\/\/|mailto:)[^\s<>"]+$/i.test(sample)) return 'url';
  if (STRUCTURE.test(html) || NAMES_LANGUAGE.test(html)) return 'html';
  const [isLisp, isFromEditor] = [looksLikeLisp(sample), comesFromEditor(html)];
  if (!isLisp && OWN_MARKUP.test(sample) && !/^ {0,3}```/m.test(sample)) return 'plain';
  if (!isLisp && looksLikeMarkdown(sample)) return 'markdown';
  if (isLisp && (isFromEditor || !/<(?:pre|code)[\s>]/i.test(html))) return 'lisp';
  if (isFromEditor) return sample.includes('\n') ? 'code' : 'plain';
  return html === '' ? 'plain' : 'html';
}

function looksLikeMarkdown(text: string): boolean {
  return (
    SURE_MARKDOWN.some((sign) => sign.test(text)) ||
    LIKELY_MARKDOWN.filter((sign) => sign.test(text)).length > 1
  );
}

/** A remark in parentheses is not Lisp: it starts with no operator, and has no indented form in it. */
function looksLikeLisp(text: string): boolean {
  const operator = LISP_START.exec(text)?.[1];
  if (operator === undefined) return false;
  return (
    /\n[ \t]+\(/.test(text) || (LISP_OPERATOR.test(operator) && (text.includes('\n') || text.endsWith(')')))
  );
}

/** A code editor wraps its coloured lines in one element, with a fixed-width font that keeps the spaces. */
function comesFromEditor(html: string): boolean {
  const wrapper = /<(?:div|pre|p|span)\b[^<>]*>/i.exec(html)?.[0] ?? '';
  return /^<div/i.test(wrapper) && /white-space: ?pre[;"]/.test(wrapper) && MONOSPACE.test(wrapper);
}

/** The HTML without what the conversion passes over. A browser's styles can be ten times the rest. */
export function slimmed(html: string): string {
  const isRead = (declaration: string): boolean =>
    (STYLE_PROPERTIES as readonly string[]).includes(declaration.split(':', 1)[0]!.trim().toLowerCase());
  return html.replace(/<!--[^]*?(?:-->|$)|<[a-z][^<>]*>/gi, (tag) =>
    tag.startsWith('<!--')
      ? ''
      : tag
          .replace(/(\ssrc=["']?data:)[^"'\s>]*/i, '$1')
          .replace(/(\sstyle=)("[^"]*"|'[^']*')/i, (_, name: string, value: string) => {
            const declarations = value.slice(1, -1).replaceAll('&quot;', '').split(';');
            return name + value[0]! + declarations.filter(isRead).join(';') + value[0]!;
          }),
  );
}
