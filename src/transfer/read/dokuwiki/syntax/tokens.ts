// The tokens of a line, and how those of a paragraph, item or cell become HTML.

/** An inline element. One without a tag, such as a colour, shows only its text. */
export interface Style {
  tag: string;
}

export type Token =
  /** Finished HTML. A block interrupts its paragraph. */
  | { kind: 'inline' | 'block'; html: string }
  | { kind: 'break' }
  /** A delimiter such as `**`, which switches its style on or off. */
  | { kind: 'switch'; sign: string; canOpen: boolean }
  | { kind: 'open' | 'close'; style: Style }
  | { kind: 'cell'; isHeader: boolean };

export const SWITCHED: Record<string, Style> = {
  '//': { tag: 'em' },
  '**': { tag: 'strong' },
  __: { tag: 'u' },
  "''": { tag: 'code' },
};

export const inline = (html: string): Token => ({ kind: 'inline', html });
export const block = (html: string): Token => ({ kind: 'block', html });

/** The HTML of the tokens. With `inParagraphs`, each run of text between blocks is a `<p>`. */
export function writeTokens(tokens: Token[], inParagraphs = false): string {
  const parts: string[] = [];
  const wanted = new Set<Style>();
  /** A tag is written only before text, so no element is empty, and none holds a block. */
  const written: Style[] = [];
  let run = '';
  /** White space and breaks wait for more text, so that none starts or ends a run. */
  let gap = '';

  function closeFrom(depth: number): void {
    for (const { tag } of written.splice(depth).reverse()) run += `</${tag}>`;
  }

  function end(style: Style): void {
    wanted.delete(style);
    if (written.includes(style)) closeFrom(written.indexOf(style));
  }

  function write(html: string): void {
    if (run !== '') run += gap;
    gap = '';
    for (const style of wanted) {
      if (written.includes(style)) continue;
      written.push(style);
      run += `<${style.tag}>`;
    }
    run += html;
  }

  function endRun(): void {
    closeFrom(0);
    const html = run.trim();
    if (html !== '') parts.push(inParagraphs ? `<p>${html}</p>` : html);
    [run, gap] = ['', ''];
  }

  for (const token of pairSwitches(tokens)) {
    if (token.kind === 'open' && token.style.tag) wanted.add(token.style);
    else if (token.kind === 'close') end(token.style);
    else if (token.kind === 'break') gap += '<br>';
    else if (token.kind === 'inline' && token.html.trim() === '') gap += token.html;
    else if (token.kind === 'inline') write(token.html);
    else if (token.kind === 'block') {
      endRun();
      if (token.html !== '') parts.push(token.html);
    }
  }
  endRun();
  return parts.join('\n');
}

/** Pairs the delimiters in order, whatever the spaces around them. An unpaired one is text. */
function pairSwitches(given: Token[]): Token[] {
  const tokens = withoutSlip(given);
  const opened = new Map<string, number>();
  for (const [at, token] of tokens.entries()) {
    if (token.kind !== 'switch') continue;
    const start = opened.get(token.sign);
    const style = SWITCHED[token.sign]!;
    if (start === undefined) {
      if (token.canOpen) opened.set(token.sign, at);
      tokens[at] = inline(token.sign);
    } else {
      opened.delete(token.sign);
      tokens[start] = { kind: 'open', style };
      tokens[at] = { kind: 'close', style };
    }
  }
  return tokens;
}

/** `////` switches twice and so does nothing, unless it is a slip for the `//` that is then lacking. */
function withoutSlip(tokens: Token[]): Token[] {
  const isItalic = (token: Token | undefined): boolean => token?.kind === 'switch' && token.sign === '//';
  const slip =
    tokens.filter(isItalic).length % 2 === 1
      ? tokens.findIndex((token, at) => isItalic(token) && isItalic(tokens[at + 1]))
      : -1;
  return tokens.filter((_, at) => at !== slip);
}
