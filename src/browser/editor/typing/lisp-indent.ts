// Indents Common Lisp as Emacs does with `common-lisp-indent-function`.
import { type LispState, readLisp } from '../lisp-tokens.js';

/** Operators with a body, by how many arguments come before it. Those are indented by 4, and the body by 2. */
const WITH_BODY = [
  'progn locally ignore-errors tagbody',
  `block case catch ccase ctypecase dolist dotimes ecase etypecase eval-when flet handler-bind handler-case
  labels lambda let let* macrolet multiple-value-call multiple-value-prog1 pprint-logical-block
  print-unreadable-object prog1 restart-bind restart-case symbol-macrolet typecase unless unwind-protect when
  defconstant defpackage defparameter defstruct defsystem defvar`,
  'destructuring-bind do do* multiple-value-bind prog2 progv with-accessors with-slots',
];
const HEAD_LENGTHS = new Map(
  WITH_BODY.flatMap((names, length) => names.split(/\s+/).map((name) => [name, length] as const)),
);

interface List {
  column: number;
  quoted: boolean;
  /** Each element's column and line, and its text if it is an atom. */
  items: { column: number; line: number; atom?: string }[];
}

/** The column for a new line after this code. Nothing inside a string or a block comment. */
export function lispIndent(code: string): number | undefined {
  const state: LispState = { depth: 0, comments: 0, inString: false };
  const lists: List[] = [];
  let prefix = '';
  // A parenthesis in the first column starts a top-level form, as in Emacs.
  const lines = code.slice(code.lastIndexOf('\n(') + 1).split('\n');
  for (const [line, written] of lines.entries()) {
    const text = expandTabs(written);
    for (let column = 0; column < text.length;) {
      const continues = state.inString;
      const { length, type } = readLisp(text.slice(column), state);
      const token = text.slice(column, column + length);
      if (!continues && type !== 'lispComment' && token.trim()) {
        if (token === ')') lists.pop();
        else if (!prefix) lists.at(-1)?.items.push({ column, line, atom: token === '(' ? undefined : token });
        if (token === '(') lists.push({ column, quoted: prefix === "'" || prefix === '#', items: [] });
        prefix = token === '#' || (type === 'lispMacro' && length <= 2) ? token : '';
      }
      column += length;
    }
  }
  if (state.inString || state.comments > 0) return undefined;
  const list = lists.at(-1);
  return list ? columnIn(list, lists.at(-2), lists.at(-3)) : 0;
}

function expandTabs(line: string): string {
  let added = 0;
  return line.replace(/\t/g, (_tab, at: number) => {
    const width = 8 - ((at + added) % 8);
    added += width - 1;
    return ' '.repeat(width);
  });
}

const operatorOf = (list?: List): string => list?.items[0]?.atom?.toLowerCase().replace(/^.+:/, '') ?? '';

function columnIn(list: List, parent?: List, grandparent?: List): number {
  const { column, items, quoted } = list;
  const [first, second] = items;
  const operator = operatorOf(list);
  const isLambdaList = parent?.items.length === 3 && /^def(?:un|macro|generic)$/.test(operatorOf(parent));
  if (!first || !operator || quoted || isLambdaList) return first?.column ?? column + 1;

  const isLocalFunction =
    grandparent?.items.length === 2 && /^(?:flet|labels|macrolet)$/.test(operatorOf(grandparent));
  const isHandler = (parent?.items.length ?? 0) > 2 && /^(?:handler|restart)-case$/.test(operatorOf(parent));
  const head = isLocalFunction || isHandler ? 1 : headLength(operator, list);
  if (head !== undefined) {
    if (items.length > head) return column + 2;
    return /^do\*?$/.test(operator) && second ? second.column : column + 4;
  }
  if (second?.line === first.line) return second.column;
  return column + (operator === 'loop' ? 2 : 1);
}

function headLength(operator: string, { items }: List): number | undefined {
  if (operator === 'defmethod' && items[2]?.atom) return 3;
  const known = HEAD_LENGTHS.get(operator);
  if (known !== undefined) return known;
  if (/^def(?!ault)/.test(operator)) return 2;
  return /^(?:with|without|do)-/.test(operator) ? 1 : undefined;
}
