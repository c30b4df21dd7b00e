import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { render as renderMarkup } from '../library/markup.js';
import { MAX_SOURCE_BYTES, normalizeSource, sizeFault } from '../markup/source.js';
import { Refusal } from '../refusal.js';
import { decodeText } from '../transfer/read/text.js';
import { causeOf } from './files.js';
import type { DisplaySettings } from './settings.js';
import { printable } from './terminal.js';

/** The most bytes that a valid source can take, in any encoding and with any line ends. */
const MAX_INPUT_BYTES = 8 * MAX_SOURCE_BYTES;

async function read(input: Readable, name: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of input as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((size += chunk.length) > MAX_INPUT_BYTES) throw new Error('an article can hold at most 1 MiB.');
    }
  } catch (error) {
    throw new Refusal('invalid', `Cannot read ${name}: ${causeOf(error)}`);
  }
  return Buffer.concat(chunks);
}

/** Renders markup without a wiki, so every link is shown as live and every topic as empty. */
export async function render(
  file: string | undefined,
  { hyperspecUrl }: Pick<DisplaySettings, 'hyperspecUrl'>,
): Promise<void> {
  const path = file === '-' ? undefined : file;
  const name = path ?? 'standard input';
  const bytes = await read(path ? createReadStream(path) : process.stdin, name);
  const text = decodeText(bytes, name, { onAssumption: (reason) => console.error(`${name}: ${reason}`) });
  const fault = sizeFault(normalizeSource(text));
  if (fault) throw new Refusal('too-large', fault);

  const { html, warnings } = renderMarkup(text, { hyperspecRoot: hyperspecUrl });
  console.log(html);
  for (const { line, message } of warnings) console.error(printable(`${name}: line ${line}: ${message}`));
}
