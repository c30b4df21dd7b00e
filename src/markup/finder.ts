/** The offset of the next match at or after `from`, or Infinity. `from` must never go back. */
export type Finder = (from: number) => number;

/** Remembers its last answer, so that a million unclosed openers cost one search and not a million. */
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
