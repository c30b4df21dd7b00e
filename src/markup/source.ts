export const MAX_SOURCE_BYTES = 1024 * 1024;
export const MAX_NESTING = 100;

/** The only changes that saving makes to a source. */
export function normalizeSource(typed: string): string {
  return typed.replace(/\r\n?/g, '\n').trim();
}
