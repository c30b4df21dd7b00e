/**
 * The Twelf extension reads a page that opens with `%{` inside out: the page is a program, and its comments
 * `%{ … }%` are wikitext. This gives such a page as plain wikitext, and leaves any other as it is.
 */
export function unwrapLiterate(text: string): string {
  if (!/^\s*%\{/.test(text) || !text.includes('}%')) return text;
  const pieces = text.split(/%\{([^]*?)(?:\}%|$)/).map((piece, i) => {
    // A comment may end in a bar and the options for the code after it.
    if (i % 2 === 1) return piece.replace(/\|[\w ="'\t-]*$/, '').replace(/^[ \t]+/, '');
    return piece.trim() && `<syntaxhighlight lang="twelf">${piece}</syntaxhighlight>`;
  });
  return pieces.join('\n\n');
}
