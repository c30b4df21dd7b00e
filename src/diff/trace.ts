// Follows the text that one revision added through the revisions after it, so that hiding can find every copy.
import { mergeTexts } from './merge.js';

/** A run of this many words that the text did not have before is taken for a quotation. */
const RUN = 4;
/** Scripts without spaces count each character as a word. */
const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{Extended_Pictographic}]|[\p{L}\p{N}\p{M}]+(?:[@.-][\p{L}\p{N}]+)*/gu;
const BARE_TAG = /<\/?[a-z]\w*>/gi;

function linesOf(text: string): string[] {
  return text.split('\n').map((line) => line.trim());
}

function wordsOf(text: string): string[] {
  return text.replace(BARE_TAG, ' ').toLowerCase().match(WORD) ?? [];
}

function runsOf(words: string[]): string[] {
  return words.slice(RUN - 1).map((_, i) => words.slice(i, i + RUN).join(' '));
}

/** The trimmed lines of `after` that `before` lacks, but for those that are blank or only tags. */
export function addedLines(before: string, after: string): string[] {
  const known = new Set(linesOf(before));
  return [...new Set(linesOf(after))].filter(
    (line) => !known.has(line) && line.replace(BARE_TAG, '').trim() !== '',
  );
}

/** Which of these trimmed lines the text has. */
export function linesIn(text: string, lines: Iterable<string>): string[] {
  const held = new Set(linesOf(text));
  return [...lines].filter((line) => held.has(line));
}

export interface Trace {
  /** For each text, whether it has some of the addition. */
  carries: boolean[];
  /** Every line so far that was added, or that rewords or quotes one. */
  tainted: string[];
}

/**
 * Follows what `after` added to `before` through `texts`, the first of which was made from `previous`. A long
 * history is traced in several calls, each with the `tainted` lines of the one before.
 */
export function traceAddition(
  tainted: string[],
  before: string,
  after: string,
  previous: string,
  ...texts: string[]
): Trace {
  const oldLines = new Set(linesOf(before));
  const oldWords = new Set(wordsOf(before));
  const oldRuns = new Set([...oldLines].flatMap((line) => runsOf(wordsOf(line))));
  const added = addedLines(before, after).map(wordsOf);
  const newWords = new Set(added.flat().filter((word) => !oldWords.has(word)));
  const telltales = new Set(added.flatMap(runsOf).filter((run) => !oldRuns.has(run)));
  // One word gives an addition away if it is a number or an address, or is nearly all that was added.
  for (const word of newWords)
    if (/[\d@]/.test(word) ? word.length >= 5 : word.length >= 6 && newWords.size <= 3) telltales.add(word);

  const known = new Set(tainted);
  const carries = texts.map((text, i) => {
    const [lines, earlier] = [new Set(linesOf(text)), new Set(linesOf(texts[i - 1] ?? previous))];
    const replaced = [...earlier].filter((line) => known.has(line) && !lines.has(line));
    const replacedWords = new Set(replaced.flatMap(wordsOf).filter((word) => newWords.has(word)));
    for (const line of lines) {
      if (earlier.has(line) || oldLines.has(line)) continue;
      const words = wordsOf(line);
      const kept = new Set(words.filter((word) => replacedWords.has(word))).size;
      const rewords = kept > 0 && 3 * kept >= Math.min(replacedWords.size, words.length);
      if (rewords || [...words, ...runsOf(words)].some((part) => telltales.has(part))) known.add(line);
    }
    return [...lines].some((line) => known.has(line));
  });
  return { carries, tainted: [...known] };
}

/**
 * Takes the change from `before` to `after` out of `latest`. Returns undefined if later edits are in the way,
 * or if one of the `tainted` lines would stay.
 */
export function removeAddition(
  tainted: string[],
  before: string,
  after: string,
  latest: string,
): string | undefined {
  const { text, clashes } = mergeTexts(after, latest, before);
  if (clashes.length === 0 && (latest === after || linesIn(text, tainted).length === 0)) return text;

  // Whole lines that were only inserted can be cut wherever they have moved to.
  if (addedLines(after, before).length > 0) return undefined;
  const added = new Set(addedLines(before, after));
  const kept: string[] = [];
  let justCut = false;
  for (const line of latest.split('\n')) {
    if (added.has(line.trim())) justCut = true;
    else if (!justCut || line.trim() !== '' || kept.at(-1)?.trim() !== '')
      [justCut] = [false, kept.push(line)];
  }
  return linesIn(kept.join('\n'), tainted).length === 0 ? kept.join('\n') : undefined;
}
