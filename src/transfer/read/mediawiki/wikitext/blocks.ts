// The last pass: it groups lines into paragraphs, lists and preformatted blocks.
import { Lists } from './lists.js';
import { BLOCK_MARKER, type Markers, UNSEEN_MARKER } from './markers.js';

const BLOCK_TAG =
  /<(\/?)(table|caption|t[rdh]|h[1-6r]|p|[uod]l|li|d[dt]|div|center|blockquote|details|summary)\b[^<>]*>/g;
/** Text after one of these start tags is the element's own, and is no paragraph. */
const HOLDS_NO_PARAGRAPH = /^(?:h\d|p|li|d[dt]|summary|caption)$/;
const HELD_BLOCK = new RegExp(`(${BLOCK_MARKER})`);
const WRAPPED_BLOCK = new RegExp(`<(code|tt)>\\s*(${BLOCK_MARKER})\\s*</\\1>`, 'g');
const UNSEEN = new RegExp(UNSEEN_MARKER, 'g');

export function convertBlocks(text: string, markers: Markers): string {
  const blocks = new Blocks(markers);
  // A template can put a `<pre>` together from pieces, so that its parameters are read inside it.
  const held = text
    .replace(/<pre\b[^<>]*>\n?([^]*?)(?:<\/pre>|$)/g, (_, html: string) =>
      markers.hold(literal(markers.restore(html)), 'block'),
    )
    .replace(WRAPPED_BLOCK, '$2');
  for (const line of held.split('\n')) blocks.line(line);
  return blocks.finish();
}

function literal(html: string): string {
  return `<pre>\n${html
    .replaceAll('<br>', '\n')
    .replace(/<!--[^]*?-->|<[^<>]*>/g, '')
    .trimEnd()}</pre>`;
}

class Blocks {
  private html = '';
  private readonly lists = new Lists();
  private indented: string[] = [];
  private isInParagraph = false;
  private isInElement = false;
  private quotations = 0;

  constructor(private readonly markers: Markers) {}

  finish(): string {
    this.closeList();
    this.closeIndented();
    this.closeParagraph();
    return this.html;
  }

  line(line: string): void {
    const shown = line.replace(UNSEEN, '');
    if (shown !== line && shown.trim() === '') return void (this.html += `\n${line.trim()}`);

    const signs = /^[*#:;]+/.exec(line)?.[0];
    const tags = [...line.matchAll(BLOCK_TAG)];
    const isIndented =
      line.startsWith(' ') &&
      tags.length === 0 &&
      !HELD_BLOCK.test(line) &&
      !this.isInElement &&
      this.quotations <= 0;
    if (!signs) this.closeList();
    if (isIndented && (line.trim() !== '' || this.indented.length > 0)) {
      this.closeParagraph();
      return void this.indented.push(line.slice(1));
    }
    this.closeIndented();

    if (signs) {
      this.closeParagraph();
      this.html += this.lists.line(signs, line.slice(signs.length));
    } else if (line.trim() === '') {
      this.closeParagraph();
      this.isInElement = false;
    } else if (tags.length > 0) this.tagged(line, tags);
    else this.text(line);
  }

  /** A line with tags of blocks. Text before the first still belongs to an open paragraph. */
  private tagged(line: string, tags: RegExpExecArray[]): void {
    const start = this.isInParagraph ? tags[0]!.index : 0;
    this.text(line.slice(0, start));
    this.closeParagraph();
    for (const [, slash, name] of tags) if (name === 'blockquote') this.quotations += slash ? -1 : 1;

    const last = tags.at(-1)!;
    const [tag, slash, name] = last;
    const end = last.index + tag.length;
    // Text after a block's start or end may run on in the next line, so it starts a paragraph.
    const startsParagraph =
      /^(?:div|center|blockquote|hr|table)$/.test(name!) && !/<\/?[a-z]/.test(line.slice(end));
    this.isInElement = !slash && HOLDS_NO_PARAGRAPH.test(name!);
    // Each row of a table gets one line.
    const html = line.slice(start, end).replace(/(?<=<\/(?:tr|caption)>)(?=<\/?t)/g, '\n');
    this.html += /^(?:<\/(?:t[dh]|caption)>|<t[dh]\b)/.test(html) ? html : `\n${html}`;
    if (startsParagraph) this.text(line.slice(end));
    else this.html += line.slice(end);
  }

  private text(line: string): void {
    for (const [i, piece] of line.split(HELD_BLOCK).entries()) {
      const isBlock = i % 2 === 1;
      if (isBlock) this.closeParagraph();
      const opens =
        !isBlock && !this.isInParagraph && !this.isInElement && piece.replace(UNSEEN, '').trim() !== '';
      if (piece.trim() !== '') this.html += `\n${opens ? '<p>' : ''}${piece}`;
      this.isInParagraph ||= opens;
    }
  }

  private closeParagraph(): void {
    if (this.isInParagraph) this.html += '</p>';
    this.isInParagraph = false;
  }

  private closeList(): void {
    this.html += this.lists.close();
  }

  /** A literal shows no markup, so a block with links or pictures is set in fixed-width type instead. */
  private closeIndented(): void {
    if (this.indented.length === 0) return;
    const html = this.markers.restore(this.indented.join('\n')).trimEnd();
    this.indented = [];
    if (!/<(?:a|img|sub|sup)\b/.test(html)) return void (this.html += `\n${literal(html)}`);
    const lines = html.split('\n').map((line) => line.replace(/(?<=^| ) /g, '&nbsp;'));
    this.html += `\n<div><tt>${lines.join('<br>\n')}</tt></div>`;
  }
}
