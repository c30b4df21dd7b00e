export const MAX_SOURCE_BYTES = 1024 * 1024;
export const MAX_NESTING = 100;

/** The only changes that saving makes to a source. */
export function normalizeSource(typed: string): string {
  return typed.replace(/\r\n?/g, '\n').trim();
}

/** Counts the leading lines that normalizing removes, to map a warning's line to the typed text. */
export function trimmedLines(typed: string): number {
  const lead = typed.slice(0, typed.length - typed.trimStart().length);
  return lead.match(/\r\n?|\n/g)?.length ?? 0;
}
