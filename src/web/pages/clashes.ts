// The clashes in the editor's form. The server keeps nothing between requests: the field `clashes` carries the
// merge as it was shown, so that a choice finds its place even after the text in the box has been edited.
import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';
import { applyChoices, type Choice, CHOICES } from '../../diff/choices.js';
import type { Merge } from '../../diff/merge.js';
import { runJob, runJobFor } from '../../jobs/run.js';
import { MAX_SOURCE_BYTES } from '../../markup/source.js';
import { Refusal } from '../../refusal.js';
import { parseSource } from '../../wiki/editing/save.js';
import { readAs } from '../../wiki/permissions.js';
import type { RequestContext } from '../context.js';
import type { ClashesView } from '../views/view-data.js';

/** Each clash takes one of a form's 100 fields, so more than this are settled in rounds. */
const PER_ROUND = 50;
const SHOWN_CHARACTERS = 200_000;
const MAX_UNPACKED_BYTES = 16 * MAX_SOURCE_BYTES;

/** A merge with clashes still to settle, and the edit that it clashed with. */
export interface OpenClashes extends Pick<ClashesView, 'title' | 'latest' | 'retyped'> {
  merge: Merge;
}

/** Shows these clashes, or else those that the form was sent with, together with its choices. */
export async function clashesView(
  { actor, fields }: RequestContext,
  fresh?: OpenClashes,
): Promise<ClashesView | undefined> {
  const open = fresh ?? (await unpack(fields.raw('clashes')));
  if (!open) return undefined;
  const { title, latest, merge, retyped } = open;
  const shown = merge.clashes.slice(0, PER_ROUND);
  const share = Math.floor(SHOWN_CHARACTERS / shown.length);
  const cut = (text: string): string =>
    text.length > share ? `${text.slice(0, share).toWellFormed()}…` : text;
  const sides = shown.flatMap(({ theirs, mine }) => [cut(theirs), cut(mine)]);
  const marked = await runJobFor(actor, 'markPairs', ...sides);
  const chosen = (name: string): string => (!fresh && fields.raw(name)) || 'mine';
  return {
    title,
    latest,
    retyped,
    packed: fresh ? await pack(fresh) : fields.raw('clashes'),
    rows: marked.map(([theirs, mine], i) => ({
      line: shown[i]!.line,
      theirs,
      mine,
      choice: chosen(`clash-${i}`),
    })),
    rest: { count: merge.clashes.length - shown.length, choice: chosen('clash-rest') },
  };
}

/**
 * The form's text with its choices applied, and the clashes that are then open: with the button `apply`, those of
 * the next round. `mustAsk` says that a choice and the typed text clash, so that nothing may be saved yet.
 */
export async function chosenText({
  wiki,
  actor,
  fields,
}: RequestContext): Promise<{ text: string; open?: OpenClashes; mustAsk?: boolean }> {
  const typed = fields.required('content');
  const choice = (name: string): Choice => fields.choice(name, CHOICES) ?? 'mine';
  const picked = Array.from({ length: PER_ROUND }, (_, i) => choice(`clash-${i}`));
  const rest = choice('clash-rest');
  const applying = fields.has('apply');
  if (!applying && [...picked, rest].every((each) => each === 'mine')) return { text: typed };

  const { merge: shown, title, latest } = (await unpack(fields.required('clashes'))) ?? damaged();
  const choices = applying && rest === 'mine' ? picked : shown.clashes.map((_, i) => picked[i] ?? rest);
  const chosen = applyChoices(shown, choices);
  const open = chosen.clashes.length > 0 ? { title, latest, merge: chosen } : undefined;
  const [before, edited] = [parseSource(shown.text), parseSource(typed)];
  if (edited === before) return { text: chosen.text, open };

  await readAs(wiki, actor, 'comparisons');
  const merge = await runJob('mergeTexts', before, edited, parseSource(chosen.text));
  if (merge.clashes.length === 0) return { text: merge.text, open };
  if (!open) return { text: merge.text, open: { title, latest, merge, retyped: true }, mustAsk: true };
  throw new Refusal(
    'invalid',
    `You have edited line ${merge.clashes[0]!.line} in the box, and also chosen their version of it. Choose "Mine" there to keep what you typed.`,
  );
}

function damaged(): never {
  throw new Refusal('invalid', 'The parameter "clashes" is damaged, so the choices cannot be applied.');
}

async function pack({ title, latest: { author, time, size }, merge, retyped }: OpenClashes): Promise<string> {
  const json = JSON.stringify({ title, latest: { author, time, size }, merge, retyped });
  return (await promisify(deflateRaw)(json)).toString('base64url');
}

/** Undefined for a field that is absent or damaged. */
async function unpack(packed: string): Promise<OpenClashes | undefined> {
  if (packed === '') return undefined;
  try {
    const bytes = Buffer.from(packed, 'base64url');
    const json = await promisify(inflateRaw)(bytes, { maxOutputLength: MAX_UNPACKED_BYTES });
    const open = JSON.parse(json.toString()) as OpenClashes;
    return isWhole(open) ? open : undefined;
  } catch {
    return undefined;
  }
}

function isWhole({ title, latest, merge: { text, clashes } }: OpenClashes): boolean {
  const isText = (value: unknown): boolean => typeof value === 'string' && value.isWellFormed();
  return (
    [title, latest.author, text].every(isText) &&
    Number.isInteger(latest.time) &&
    !Number.isNaN(new Date(latest.time).getTime()) &&
    clashes.length > 0 &&
    clashes.every(
      ({ line, mine, theirs }, i) =>
        Number.isInteger(line) && line >= (clashes[i - 1]?.line ?? 1) && isText(mine) && isText(theirs),
    )
  );
}
