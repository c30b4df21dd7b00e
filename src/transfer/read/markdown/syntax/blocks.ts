// The blocks that wikis add to Markdown: footnotes, callouts, formulas and tasks.
import type { MarkdownIt, StateBlock, StateCore, Token } from 'markdown-it';
import { MAX_NESTING } from '../../../../markup/source.js';
import { invalid } from '../../remarks.js';

const FOOTNOTE = /^\[\^([^\s[\]]{1,100})\]:[ \t]*(.*)/;
const FENCED_CALLOUT = /^:{3,} *\{?([a-z][\w-]*)\}?(?:\[(.*)\])?(?:\{.*\})? *(.*)/i;
const INDENTED_CALLOUT = /^(?:!!!|\?\?\?\+?) +([a-z][\w -]*)(?:"(.*)")?$/i;
const QUOTED_CALLOUT = /^\[!([\w-]+)(?:\|[^\]\n]*)?\][+-]? *(.*)(\n?)/;
const TASK = /^\[([ xX])\](?=\s|$)/;
/** Docusaurus and MkDocs show this above the code. Mostly it names the file that the code belongs in. */
const CODE_TITLE = /\btitle=(["'])(.*?)\1/;
const INTERRUPTS = { alt: ['paragraph', 'reference', 'blockquote', 'list'] };
const MAX_NESTED_PARSES = 10;

export function addBlockSyntax(parser: MarkdownIt): void {
  for (const rule of [footnote, fencedCallout, indentedCallout, formula])
    parser.block.ruler.before('table', rule.name, rule, INTERRUPTS);
  parser.core.ruler.after('block', 'markers', markers);
  const renderFence = parser.renderer.rules.fence!;
  parser.renderer.rules.fence = (tokens, at, ...rest) => {
    const title = CODE_TITLE.exec(tokens[at]!.info)?.[2];
    return (
      (title ? `<p><tt>${parser.utils.escapeHtml(title)}</tt></p>\n` : '') + renderFence(tokens, at, ...rest)
    );
  };
}

/** The Markdown that opens a callout. */
export function calloutHeading(kind: string, title = ''): string {
  const word = kind.charAt(0).toUpperCase() + kind.slice(1).toLowerCase();
  const says = title.trim();
  return says === '' || says.toLowerCase() === kind.toLowerCase() ? `**${word}**` : `**${word}:** ${says}`;
}

/** The text of a line, unless it is indented like code. */
function lineOf(state: StateBlock, line: number): string {
  if (state.sCount[line]! - state.blkIndent >= 4) return '';
  return state.src.slice(state.bMarks[line]! + state.tShift[line]!, state.eMarks[line]).trimEnd();
}

function footnote(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const [, name, first] = FOOTNOTE.exec(lineOf(state, start)) ?? [];
  if (name === undefined || depthOf(state) >= MAX_NESTED_PARSES) return false;
  if (silent) return true;
  const goesOn = (line: number): boolean =>
    !state.isEmpty(line - 1) && !/^(?:\[\^.*\]:|#|```|~~~|:::|[-*>] )/.test(lineOf(state, line));
  const rest = takeIndented(state, start, end, goesOn);
  state.push('note_open', 'div', 1).attrSet('data-note', name);
  parseNested(state, `${first}\n${rest}`);
  state.push('note_close', 'div', -1);
  return true;
}

/** MkDocs' `!!! note "Title"`. */
function indentedCallout(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const [, kind, title] = INDENTED_CALLOUT.exec(lineOf(state, start)) ?? [];
  if (kind === undefined || depthOf(state) >= MAX_NESTED_PARSES) return false;
  if (silent) return true;
  const body = takeIndented(state, start, end, () => false);
  state.push('callout_open', 'blockquote', 1);
  parseNested(state, `${calloutHeading(kind.trim(), title)}\n\n${body}`);
  state.push('callout_close', 'blockquote', -1);
  return true;
}

/** Consumes the line `start`, and returns the lines after it that are indented or that `goesOn` accepts. */
function takeIndented(
  state: StateBlock,
  start: number,
  end: number,
  goesOn: (line: number) => boolean,
): string {
  let line = start + 1;
  while (line < end && (state.isEmpty(line) || state.sCount[line]! >= state.blkIndent + 2 || goesOn(line)))
    line++;
  state.line = line;
  return state.getLines(start + 1, line, state.blkIndent + 4, false);
}

const depthOf = ({ env }: StateBlock): number => Number(env.nestedParses ?? 0);

function parseNested(state: StateBlock, markdown: string): void {
  const tokens: Token[] = [];
  state.env.nestedParses = depthOf(state) + 1;
  state.md.block.parse(markdown, state.md, state.env, tokens);
  state.env.nestedParses = depthOf(state) - 1;
  // Their line numbers are not the page's.
  for (const token of tokens)
    state.tokens.push(Object.assign(token, { map: null, level: token.level + state.level }));
}

/** The `:::note` of Docusaurus and VitePress. Each of its two lines becomes a tag, which the HTML parser pairs. */
function fencedCallout(state: StateBlock, start: number, _end: number, silent: boolean): boolean {
  const line = lineOf(state, start);
  const [, kind, label, title] = FENCED_CALLOUT.exec(line) ?? [];
  const open = Number(state.env.openCallouts ?? 0);
  if (kind === undefined && (open === 0 || !/^:{3,}$/.test(line))) return false;
  if (silent) return true;
  if (open > MAX_NESTING) throw invalid(`it has more than ${MAX_NESTING} callouts inside each other.`);
  state.line = start + 1;
  const closesItself = title?.endsWith(':::') ?? false;
  if (kind !== undefined) {
    state.push('html_block', '', 0).content = '<blockquote>\n';
    state.push('paragraph_open', 'p', 1);
    const content = calloutHeading(kind, label ?? title?.replace(/:::$/, ''));
    Object.assign(state.push('inline', '', 0), { content, children: [] });
    state.push('paragraph_close', 'p', -1);
  }
  if (kind === undefined || closesItself) state.push('html_block', '', 0).content = '</blockquote>\n';
  if (!closesItself) state.env.openCallouts = open + (kind === undefined ? -1 : 1);
  return true;
}

function formula(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  if (!/^\$\$[^$]*$/.test(lineOf(state, start))) return false;
  const textOf = (line: number): string => state.getLines(line, line + 1, 0, false).trimEnd();
  let last = start + 1;
  while (last < end && !state.isEmpty(last) && !textOf(last).includes('$$')) last++;
  if (last === end || !textOf(last).endsWith('$$')) return false;
  if (silent) return true;
  state.line = last + 1;
  const code = state.push('code_block', 'code', 0);
  code.content = state.getLines(start, state.line, state.blkIndent, true);
  code.attrSet('data-formula', '');
  return true;
}

/** Rewrites the marker that opens a task or a `> [!NOTE]`. */
function markers({ tokens }: StateCore): void {
  for (const [at, token] of tokens.entries()) {
    if (token.type !== 'inline' || tokens[at - 1]?.type !== 'paragraph_open') continue;
    const container = tokens[at - 2]?.type;
    if (container === 'list_item_open')
      token.content = token.content.replace(TASK, (_, mark) => (mark === ' ' ? '☐' : '☑'));
    if (container === 'blockquote_open')
      token.content = token.content.replace(
        QUOTED_CALLOUT,
        (_, kind: string, title: string, lineEnd: string) =>
          calloutHeading(kind, title) + (lineEnd && '  \n'),
      );
  }
}
