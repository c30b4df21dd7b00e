// Italics and bold, which two and three apostrophes switch on and off within a line.

export function convertQuotes(text: string): string {
  if (!text.includes("''")) return text;
  // A table's line holds several cells, and none lends its formatting to the next.
  return text
    .split(/(\n|<\/(?:t[dh]|h[1-6])>)/)
    .map(convertLine)
    .join('');
}

function convertLine(line: string): string {
  /** Texts at the even indexes, and runs of apostrophes at the odd. */
  const pieces = line.split(/('{2,})/);
  if (pieces.length === 1) return line;
  const runs = Array.from({ length: (pieces.length - 1) / 2 }, (_, i) => 2 * i + 1);

  function shorten(run: number, length: number): void {
    pieces[run - 1] += pieces[run]!.slice(length);
    pieces[run] = pieces[run]!.slice(0, length);
  }

  for (const run of runs) shorten(run, pieces[run]!.length === 4 ? 3 : 5);
  const isOddWithout = (length: number): boolean =>
    runs.filter((run) => pieces[run]!.length !== length).length % 2 > 0;
  if (isOddWithout(2) && isOddWithout(3)) {
    // One "bold" is an apostrophe and an italic, as in l'''amour''. That after a word of one letter is likeliest.
    const bolds = runs.filter((run) => pieces[run]!.length === 3);
    const after = (ending: RegExp): number | undefined =>
      bolds.find((run) => ending.test(pieces[run - 1]!.slice(-2)));
    const chosen = after(/ [^ ]$/) ?? after(/[^ ]$/) ?? bolds[0];
    if (chosen) shorten(chosen, 2);
  }

  const open: string[] = [];
  for (const run of runs) {
    const { length } = pieces[run]!;
    const both =
      open.length > 0 ? [open.at(-1)!, open.at(-1) === 'b' ? 'i' : 'b'] : outerFirst(pieces[run + 2]);
    pieces[run] = (length === 5 ? both : [length === 2 ? 'i' : 'b'])
      .map((name) => toggle(open, name))
      .join('');
  }
  return pieces.join('') + open.reduceRight((tags, name) => `${tags}</${name}>`, '');
}

/** Of two that open together, the one that closes first goes inside. */
function outerFirst(nextRun: string | undefined): string[] {
  return nextRun?.length === 2 ? ['b', 'i'] : ['i', 'b'];
}

function toggle(open: string[], name: string): string {
  if (!open.includes(name)) return (open.push(name), `<${name}>`);
  if (open.at(-1) === name) return `</${open.pop()}>`;
  open.shift();
  return `</${open[0]}></${name}><${open[0]}>`;
}
