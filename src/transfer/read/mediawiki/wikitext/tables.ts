// Turns the lines of `{| … |}` into tags, and leaves the cells' text for the later passes.
import { UNSEEN_MARKER } from './markers.js';
import { keptAttributes } from './sanitize.js';

const BLANK = new RegExp(`^(?:\\s|${UNSEEN_MARKER})*$`);

class Table {
  private cell: string | undefined;
  private isInRow = false;
  private rowAttributes = '';

  /** The HTML for a line that starts with `|` or `!`, other than the table's last. */
  line(line: string): string {
    if (line.startsWith('|-')) {
      this.rowAttributes = keptAttributes('tr', line.slice(2));
      return this.closeRow();
    }
    if (line.startsWith('|+')) return this.closeRow() + this.openCell('caption', line.slice(2));
    const name = line.startsWith('!') ? 'th' : 'td';
    const cells = line.slice(1).split(name === 'th' ? /!!|\|\|/ : '||');
    return this.openRow() + cells.map((cell) => this.openCell(name, cell)).join('');
  }

  /** Any other line goes on with the cell. Text outside the cells gets one, unless it brings its own tags. */
  text(line: string): string {
    if (this.cell || BLANK.test(line) || /^\s*<\/?t[rdh]\b/.test(line)) return line;
    return `${this.openRow()}${this.openCell('td', '')}\n${line}`;
  }

  close(): string {
    return `${this.closeRow()}</table>`;
  }

  private openRow(): string {
    const tags = this.isInRow ? '' : `${this.closeCell()}<tr${this.rowAttributes}>`;
    this.isInRow = true;
    return tags;
  }

  private closeRow(): string {
    const tags = this.closeCell() + (this.isInRow ? '</tr>' : '');
    this.isInRow = false;
    return tags;
  }

  /** What stands before a single bar is attributes, unless the bar is a link's. Words there are kept as text. */
  private openCell(name: string, typed: string): string {
    const before = typed.slice(0, Math.max(0, typed.indexOf('|')));
    const hasAttributes =
      typed.includes('|') && !before.includes('[[') && /=|^\s*(?:nowrap\s*)?$/.test(before);
    const attributes = hasAttributes ? keptAttributes(name, before) : '';
    const end = this.closeCell();
    this.cell = name;
    return `${end}<${name}${attributes}>${typed.slice(hasAttributes ? before.length + 1 : 0).trim()}`;
  }

  private closeCell(): string {
    const tag = this.cell ? `</${this.cell}>` : '';
    this.cell = undefined;
    return tag;
  }
}

export function convertTables(text: string): string {
  if (!text.includes('{|')) return text;
  const open: Table[] = [];
  const lines = text.split('\n').map((line) => {
    const trimmed = line.trim();
    const table = open.at(-1);
    const start = /^:*\s*\{\|(.*)/.exec(trimmed);
    if (start) {
      open.push(new Table());
      const tag = `<table${keptAttributes('table', start[1]!)}>`;
      return table?.text(tag) ?? tag;
    }
    if (!table) return line;
    if (trimmed.startsWith('|}')) return open.pop()!.close() + trimmed.slice(2);
    return /^[|!]/.test(trimmed) ? table.line(trimmed) : table.text(line);
  });
  return [...lines, ...open.reverse().map((table) => table.close())].join('\n');
}
