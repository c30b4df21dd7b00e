// What the editing rules take and give. The rules are pure functions, which both boxes share.

/** A text and its selection. */
export interface Selected {
  text: string;
  from: number;
  to: number;
}

/** A range to replace, and the selection in the text that results. */
export interface Edit {
  from: number;
  to: number;
  insert: string;
  selection: { from: number; to: number };
}

/** Gives nothing where a key should do what it always does. */
export type Rule = (selected: Selected) => Edit | undefined;

/** Replaces a range with three pieces, and selects the middle one. */
export function replacing(from: number, to: number, before: string, inner = '', after = ''): Edit {
  const start = from + before.length;
  return { from, to, insert: before + inner + after, selection: { from: start, to: start + inner.length } };
}

export const lineStart = (text: string, at: number): number =>
  at === 0 ? 0 : text.lastIndexOf('\n', at - 1) + 1;

export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end;
}

/** What an anchored pattern matches from this position on, or else the empty string. */
export const matchAt = (text: string, at: number, pattern: RegExp): string =>
  pattern.exec(text.slice(at))?.[0] ?? '';
