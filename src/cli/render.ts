import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { compile } from '../markup/compile.js';
import { render as renderParts } from '../markup/render.js';
import { MAX_SOURCE_BYTES, trimmedLines } from '../markup/source.js';
import { sectionWarnings } from '../markup/warnings.js';
import { Refusal } from '../refusal.js';
import { decodeText } from '../transfer/read/text.js';
import { Urls } from '../urls.js';
import { parseSource, tooDeepFault } from '../wiki/editing/save.js';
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
  const { parts, links, topics, warnings, sectionLines, tooDeepLine } = compile(parseSource(text));

  const facts = {
    titles: new Map(
      [...topics, ...links.map((link) => link.base ?? link)].map(({ key, title }) => [key, title]),
    ),
    members: new Map(),
  };
  console.log(renderParts(parts, facts, new Urls({ origin: '', basePath: '', hyperspec: hyperspecUrl })));
  const skipped = trimmedLines(text);
  const ownLines = sectionLines.filter(({ section }) => section.key === '');
  const all = [...warnings, ...sectionWarnings(ownLines, facts)].sort((a, b) => a.line - b.line);
  for (const { line, message } of all)
    console.error(printable(`${name}: line ${line + skipped}: ${message}`));
  if (tooDeepLine) console.error(`${name}: ${tooDeepFault(tooDeepLine + skipped)}`);
}
