import { layOut, type Layout } from './layout.js';
import type { Token } from './nodes.js';
import { MAX_NESTING } from './source.js';
import { buildTree, Unwieldy } from './tree.js';
import type { Warn } from './warnings.js';
import { BLOCKS, VOID } from './whitelist.js';

const COMPLAINTS = {
  deep: `Elements are nested more than ${MAX_NESTING} deep, so the article is shown without its tags.`,
  tangled: 'Tags are left open over too many blocks, so the article is shown without its tags.',
};

/** From tokens to the tree that is shown. Past a bound, the result is plain paragraphs. */
export function structure(tokens: Token[], sourceLength: number, warn: Warn): Layout & { tooDeep: boolean } {
  const build = (from: Token[]): Layout => layOut(buildTree(from, sourceLength), sourceLength, warn);
  try {
    return { ...build(tokens), tooDeep: false };
  } catch (error) {
    if (!(error instanceof Unwieldy)) throw error;
    warn(likelyCulprit(tokens), COMPLAINTS[error.reason]);
    return { ...build(tokens.flatMap(withoutTag)), tooDeep: error.reason === 'deep' };
  }
}

function withoutTag(token: Token): Token | [] {
  if (token.kind !== 'start' && token.kind !== 'end') return token;
  if (token.tag === 'br') return { kind: 'text', html: '\n' };
  return BLOCKS.has(token.tag) ? { kind: 'blank' } : [];
}

/** parse5 does not say where it was stopped. Counting tags comes close enough for a line number. */
function likelyCulprit(tokens: Token[]): number {
  const open: number[] = [];
  for (const token of tokens) {
    if (token.kind === 'end') open.pop();
    if (token.kind !== 'start' || VOID.has(token.tag)) continue;
    if (open.push(token.offset) > MAX_NESTING) return token.offset;
  }
  return open[0] ?? 0;
}
