import type { Converted, Format } from '../../convert/pasted/convert.js';
import type { PasteRoots } from '../../convert/pasted/links.js';
import { runJobFor } from '../../jobs/run.js';
import { MAX_SOURCE_BYTES } from '../../markup/source.js';
import { Refusal } from '../../refusal.js';
import { type Actor, readAs } from '../permissions.js';
import type { Wiki } from '../wiki.js';

/** Converts HTML or Markdown to markup. It counts as a preview, and takes as much text as one. */
export async function convertText(
  wiki: Wiki,
  actor: Actor,
  from: Format,
  text: string,
  roots: PasteRoots,
): Promise<Converted> {
  await readAs(wiki, actor, 'previews');
  const bytes = Buffer.byteLength(text);
  if (bytes > MAX_SOURCE_BYTES) {
    const size = bytes.toLocaleString('en');
    throw new Refusal(
      'too-large',
      `At most 1 MiB is converted at a time, and this text has ${size} bytes. Take it in parts.`,
    );
  }
  const result = await runJobFor(actor, 'convertPasted', text, from, roots);
  if ('fault' in result) throw new Refusal('invalid', `This cannot be converted: ${result.fault}`);
  return result;
}
