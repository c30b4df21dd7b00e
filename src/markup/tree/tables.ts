// HTML moves text that is in no cell above its table, without the spaces in it, and ignores rows and cells
// that are in no table. These repairs come before the parser, so that the text keeps its order and its gaps.
import type { Warn } from '../warnings.js';
import { NO_ATTRIBUTES, type Token } from './nodes.js';

type StartTag = Extract<Token, { kind: 'start' }>;

const CELLS = new Set(['td', 'th', 'caption']);
const ROWS = new Set(['tr', 'thead', 'tbody', 'tfoot']);
const COLUMNS = new Set(['col', 'colgroup']);
const END_OF_TABLE: Token = { kind: 'end', tag: 'table' };
const SPACE: Token = { kind: 'text', html: ' ' };

interface OpenTable {
  /** Whether the author's table has an end tag or lacks it, or the table was added around a stray row. */
  kind: 'closed' | 'unclosed' | 'added';
  /** The tag of the open cell. */
  cell?: string;
  hasCells?: boolean;
}

/** Gives tokens in which all of a table's text is in its cells, and every row is in a table. */
export function repairTables(tokens: Token[], warn: Warn): Token[] {
  const repairer = new TableRepairer(unclosedTables(tokens), warn);
  for (const token of tokens) repairer.add(token);
  return repairer.tokens;
}

function unclosedTables(tokens: Token[]): Set<Token> {
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.kind === 'start' && token.tag === 'table') open.push(token);
    else if (token.kind === 'end' && token.tag === 'table') open.pop();
  }
  return new Set(open);
}

/** The offset of the first thing that the token shows, if it shows any. */
function shownAt(token: Token): number | undefined {
  if (token.kind === 'blank' || token.kind === 'end') return undefined;
  if (token.kind === 'start') return token.tag === 'img' ? token.offset : undefined;
  if (token.kind === 'literal') return token.content.offset;
  if (token.kind !== 'text') return token.offset;
  const start = token.html.replaceAll('&nbsp;', '      ').search(/\S/);
  return start === -1 ? undefined : (token.offset ?? 0) + start;
}

class TableRepairer {
  readonly tokens: Token[] = [];
  private readonly tables: OpenTable[] = [];
  /** The length of `tokens` after the last tag of a table. The tags since then go with the text that follows them. */
  private settled = 0;

  constructor(
    private readonly unclosed: Set<Token>,
    private readonly warn: Warn,
  ) {}

  add(token: Token): void {
    const isTag = token.kind === 'start' || token.kind === 'end';
    if (
      isTag &&
      (token.tag === 'table' || CELLS.has(token.tag) || ROWS.has(token.tag) || COLUMNS.has(token.tag))
    ) {
      this.tokens.push(token.kind === 'start' ? this.start(token) : this.end(token));
      this.settled = this.tokens.length;
      return;
    }
    const table = this.tables.at(-1);
    if (table && !table.cell) this.placeStray(table, token);
    else if (table?.kind === 'added' && token.kind === 'blank') this.endTable(this.tokens.length);
    this.tokens.push(token);
  }

  private start(token: StartTag): Token {
    const { tag, offset } = token;
    let table = this.tables.at(-1);
    if (tag === 'table') {
      if (table && !table.cell) this.endTable(this.settled);
      const unclosed = this.unclosed.has(token);
      if (unclosed) this.warn(offset, '<table> is not closed.');
      this.tables.push({ kind: unclosed ? 'unclosed' : 'closed' });
      return token;
    }
    if (!table) {
      this.warn(offset, `<${tag}> is outside any table.`);
      if (tag !== 'tr') return SPACE;
      this.tokens.push({ kind: 'start', tag: 'table', attributes: NO_ATTRIBUTES, offset });
      this.tables.push((table = { kind: 'added' }));
    }
    if (COLUMNS.has(tag) && table.hasCells) {
      // The parser would start a column group, a section and a row for each.
      this.warn(offset, `<${tag}> must come before the table's cells, and is dropped.`);
      return SPACE;
    }
    table.cell = CELLS.has(tag) ? tag : undefined;
    table.hasCells ||= tag === 'td' || tag === 'th';
    return token;
  }

  private end(token: Extract<Token, { kind: 'end' }>): Token {
    const table = this.tables.at(-1);
    if (token.tag === 'table') this.tables.pop();
    else if (table && (token.tag === table.cell || ROWS.has(token.tag))) table.cell = undefined;
    return token;
  }

  /** What is shown outside the cells gets a cell of its own, or ends a table that has no end tag. */
  private placeStray(table: OpenTable, token: Token): void {
    const offset = shownAt(token);
    if (offset === undefined) return;
    if (table.kind !== 'closed') return this.endTable(this.settled);
    this.warn(offset, 'This text is in a table but in none of its cells, so it is given one.');
    this.tokens.splice(this.settled, 0, { kind: 'start', tag: 'td', attributes: NO_ATTRIBUTES, offset });
    table.cell = 'td';
  }

  private endTable(index: number): void {
    this.tokens.splice(index, 0, END_OF_TABLE);
    this.tables.pop();
    this.settled = index + 1;
  }
}
