// `<ref>` and `<references>`.
import { escapeText } from './html.js';

interface Note {
  anchor: string;
  number: number;
  name: string;
}

/** The footnotes of one page. A group, which is usually "", is numbered and listed by itself. */
export class Footnotes {
  /** The notes that are cited and not yet listed. */
  private readonly groups = new Map<string, Map<string, Note>>();
  /** Each note's HTML, by its group and name. */
  private readonly texts = new Map<string, string>();
  private count = 0;

  define(group: string, name: string, html: string): void {
    if (html && !this.texts.has(`${group}\n${name}`)) this.texts.set(`${group}\n${name}`, html);
  }

  /** The HTML of the note's mark. Notes of one name are one note. */
  cite(group: string, given: string | undefined, html: string): string {
    const notes = this.groups.get(group) ?? new Map<string, Note>();
    const name = given || `\n${this.count}`;
    const note = notes.get(name) ?? { anchor: `note-${++this.count}`, number: notes.size + 1, name };
    this.groups.set(group, notes.set(name, note));
    this.define(group, name, html);
    const label = escapeText(`${group} ${note.number}`.trim());
    return `<sup><a href="#${note.anchor}">[${label}]</a></sup>`;
  }

  list(group: string): string {
    const items = [...(this.groups.get(group)?.values() ?? [])].map(({ anchor, name }) => {
      const html = this.texts.get(`${group}\n${name}`) ?? escapeText(name.trim());
      this.texts.delete(`${group}\n${name}`);
      return `<li><a name="${anchor}"></a>${html}</li>\n`;
    });
    this.groups.delete(group);
    return items.length > 0 ? `<ol>\n${items.join('')}</ol>` : '';
  }

  /** The lists that the page did not ask for, which go at its end. */
  rest(): string {
    return [...this.groups.keys()].map((group) => `\n${this.list(group)}`).join('');
  }
}
