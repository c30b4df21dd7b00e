/** Finds the next match at or after `from`, or Infinity. `from` must never decrease. */
export type Finder = (from: number) => number;

/** Makes a Finder that caches its last match, so that a million unclosed openers cost one search. */
export function createFinder(source: string, pattern: RegExp): Finder {
  let found = -1;
  return (from) => {
    if (found < from) {
      pattern.lastIndex = from;
      found = pattern.exec(source)?.index ?? Infinity;
    }
    return found;
  };
}

export const BLANK_LINE = /\n[ \t]*\n/;
