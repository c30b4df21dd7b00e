const TAGS: Record<string, [list: string, item: string]> = {
  '*': ['ul', 'li'],
  '#': ['ol', 'li'],
  ';': ['dl', 'dt'],
  ':': ['dl', 'dd'],
};
/** Each level is two elements, and an article nests a hundred. Long talks are indented further. */
const MAX_LEVELS = 30;

/** Turns lines that start with `*`, `#`, `;` and `:` into nested lists. */
export class Lists {
  /** The signs of the open items, from the outermost. */
  private open = '';

  line(signs: string, text: string): string {
    const colon = signs.endsWith(';') ? colonAfterTerm(text) : -1;
    if (colon < 0) return this.item(signs) + text.trim();
    const term = this.item(signs) + text.slice(0, colon).trim();
    return term + this.item(`${signs.slice(0, -1)}:`) + text.slice(colon + 1).trim();
  }

  close(levelsLeft = 0): string {
    const closing = [...this.open.slice(levelsLeft)].reverse();
    this.open = this.open.slice(0, levelsLeft);
    return closing.map((sign) => `</${TAGS[sign]![1]}>\n</${TAGS[sign]![0]}>`).join('');
  }

  private item(typed: string): string {
    const signs = typed.slice(0, MAX_LEVELS);
    let shared = 0;
    while (shared < signs.length && TAGS[signs[shared]!]![0] === TAGS[this.open[shared] ?? '']?.[0]) shared++;
    let html = this.close(shared);
    // A list below a term belongs to its definition.
    if (shared === signs.length || (shared > 0 && this.open[shared - 1] !== signs[shared - 1])) {
      const next = signs[shared - 1]!;
      html += `</${TAGS[this.open.at(-1)!]![1]}>\n<${TAGS[next]![1]}>`;
      this.open = this.open.slice(0, -1) + next;
    }
    for (const sign of signs.slice(shared)) html += `\n<${TAGS[sign]![0]}>\n<${TAGS[sign]![1]}>`;
    this.open += signs.slice(shared);
    return html;
  }
}

/** The first colon that is outside all elements and addresses, or -1. */
function colonAfterTerm(text: string): number {
  let depth = 0;
  for (const found of text.matchAll(/<(\/?)(?!br|wbr|img)[^<>]*>|https?:\/\/\S*[^\s:]|:/g)) {
    if (found[0] === ':' && depth <= 0) return found.index;
    if (found[1] !== undefined) depth += found[1] ? -1 : 1;
  }
  return -1;
}
