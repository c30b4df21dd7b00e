import { type Token, writeTokens } from './tokens.js';

interface Cell {
  tag: 'th' | 'td';
  html: string;
  row: number;
  columns: number;
  rows: number;
}

/** A table. A cell with nothing in it, not even a space, joins the one to its left, and `:::` the one above. */
export function tableHtml(lines: Token[][]): string {
  /** The cell that covers each column. */
  let above: Cell[] = [];
  const rows = lines.map((line, row) => {
    const cells: Cell[] = [];
    const covering: Cell[] = [];
    for (const { isHeader, tokens } of cellsOf(line)) {
      const html = writeTokens(tokens);
      const joinsAbove = html === ':::';
      const joinsLeft = tokens.every(({ kind }) => kind === 'open');
      const into = joinsAbove ? above[covering.length] : joinsLeft ? covering.at(-1) : undefined;
      if (into && joinsAbove) into.rows = row - into.row + 1;
      else if (into?.row === row) into.columns++;
      if (!into)
        cells.push({ tag: isHeader ? 'th' : 'td', html: joinsAbove ? '' : html, row, columns: 1, rows: 1 });
      covering.push(into ?? cells.at(-1)!);
    }
    above = covering;
    return cells;
  });
  return `<table>\n${rows.map((cells) => `<tr>\n${cells.map(cellHtml).join('')}</tr>\n`).join('')}</table>`;
}

function cellsOf(line: Token[]): { isHeader: boolean; tokens: Token[] }[] {
  const cells: ReturnType<typeof cellsOf> = [];
  for (const token of line) {
    if (token.kind === 'cell') cells.push({ isHeader: token.isHeader, tokens: [] });
    else cells.at(-1)?.tokens.push(token);
  }
  // The last sign closes the row, unless text follows it.
  if (writeTokens(cells.at(-1)?.tokens ?? []) === '') cells.pop();
  return cells;
}

function cellHtml({ tag, html, columns, rows }: Cell): string {
  const spans = (columns > 1 ? ` colspan="${columns}"` : '') + (rows > 1 ? ` rowspan="${rows}"` : '');
  return `<${tag}${spans}>${html}</${tag}>\n`;
}
