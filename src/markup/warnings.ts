import type { Warning } from './document.js';

const MAX_WARNINGS = 100;
const MAX_QUOTED = 60;

/** Takes an offset into the source. */
export type Warn = (offset: number, message: string) => void;

export interface Notice {
  offset: number;
  message: string;
}

/** A piece of the source, made fit for a one-line message that may go to a terminal. */
export function quote(text: string): string {
  const start = text
    .slice(0, MAX_QUOTED)
    .toWellFormed()
    .replace(/[\s\p{Cc}]+/gu, ' ');
  return `"${start}${text.length > MAX_QUOTED ? '…' : ''}"`;
}

/** Orders the notices by line, and says each thing once for its line. */
export function listWarnings(notices: Notice[], source: string): Warning[] {
  const warnings: Warning[] = [];
  const said = new Set<string>();
  let line = 1;
  let lineEnd = source.indexOf('\n');
  for (const { offset, message } of notices.toSorted((a, b) => a.offset - b.offset)) {
    for (; lineEnd !== -1 && lineEnd < offset; lineEnd = source.indexOf('\n', lineEnd + 1)) {
      line++;
      if (said.size > 0) said.clear();
    }
    if (!said.has(message)) warnings.push({ line, message });
    said.add(message);
  }
  const firstUnlisted = warnings[MAX_WARNINGS];
  if (!firstUnlisted) return warnings;
  const more = warnings.length - MAX_WARNINGS;
  const message = more === 1 ? 'There is 1 more warning.' : `There are ${more} more warnings.`;
  return [...warnings.slice(0, MAX_WARNINGS), { line: firstUnlisted.line, message }];
}
