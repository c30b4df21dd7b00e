import { BLOCKS, VOID } from '../sanitize/whitelist.js';
import { MAX_NESTING } from '../source.js';
import type { Warn } from '../warnings.js';
import type { Token } from './nodes.js';
import { makeParagraphs, type Layout } from './paragraphs.js';
import { MAX_ELEMENTS, parseTokens, TreeLimitError } from './parse.js';
import { repairTables } from './tables.js';

const MESSAGES = {
  deep: `Elements are nested more than ${MAX_NESTING} deep, so the article is shown without its tags.`,
  tangled: 'Tags are left open over too many blocks, so the article is shown without its tags.',
  many: `There are more than ${MAX_ELEMENTS} elements, so the article is shown without its tags.`,
};

/** Builds the tree that is shown. Past a limit, the result is plain paragraphs. `tooDeepAt` is an offset. */
export function buildTree(
  tokens: Token[],
  sourceLength: number,
  warn: Warn,
): Layout & { tooDeepAt?: number } {
  const build = (from: Token[]): Layout =>
    makeParagraphs(parseTokens(from, sourceLength), sourceLength, warn);
  try {
    return build(repairTables(tokens, warn));
  } catch (error) {
    if (!(error instanceof TreeLimitError)) throw error;
    const offset = error.offset ?? likelyCulprit(tokens);
    warn(offset, MESSAGES[error.reason]);
    return { ...build(tokens.flatMap(withoutTag)), tooDeepAt: error.reason === 'deep' ? offset : undefined };
  }
}

function withoutTag(token: Token): Token | [] {
  if (token.kind !== 'start' && token.kind !== 'end') return token;
  if (token.tag === 'br') return { kind: 'text', html: '\n' };
  return BLOCKS.has(token.tag) ? { kind: 'blank' } : [];
}

/** Estimates the offset at which a limit was passed by counting tags, for a limit met after parsing. */
function likelyCulprit(tokens: Token[]): number {
  const open: number[] = [];
  for (const token of tokens) {
    if (token.kind === 'end') open.pop();
    if (token.kind !== 'start' || VOID.has(token.tag)) continue;
    if (open.push(token.offset) > MAX_NESTING) return token.offset;
  }
  return open[0] ?? 0;
}
