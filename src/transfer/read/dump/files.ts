// A dump's `file` lines, and the `bytes` lines that follow the first one to name a content.
import { createHash } from 'node:crypto';
import { contentLine, type FileContent, isPicture } from '../../../file-content.js';
import { isAcceptedType, typeOf } from '../../../files/types.js';
import { Refusal } from '../../../refusal.js';
import type { FileItem } from '../../items.js';
import { invalid, quoted } from '../remarks.js';
import type { DumpRecord } from './record.js';

const MAX_SIZE = 2 ** 31 - 1;
const MAX_SIDE = 100_000_000;

/** Undefined for a deletion, and for a hidden version in a public dump. */
export function contentOf(record: DumpRecord): FileContent | undefined {
  const digest = record.text('sha256')?.toLowerCase();
  if (digest === undefined && record.text('mediaType') === undefined) return undefined;
  if (!/^[\da-f]{64}$/.test(record.required('sha256', digest)))
    throw invalid(`"sha256" is ${quoted(digest)}, but must be 64 hexadecimal digits.`);
  const type = record.required('mediaType', record.text('mediaType'));
  if (!isAcceptedType(type)) throw invalid(`"mediaType" is ${quoted(type)}, which the wiki does not take.`);
  const content = { type, size: record.required('size', record.count('size', MAX_SIZE)), digest: digest! };
  const width = isPicture(content) ? record.count('width', MAX_SIDE) : undefined;
  return width
    ? { ...content, width, height: record.required('height', record.count('height', MAX_SIDE)) }
    : content;
}

export function pieceOf(record: DumpRecord): Buffer {
  const text = record.required('base64', record.text('base64'));
  const piece = Buffer.from(text, 'base64');
  // Decoding passes over what is not Base64.
  if (piece.length !== Buffer.byteLength(text, 'base64')) throw invalid('"base64" is not valid Base64.');
  return piece;
}

/** Joins each version with its pieces, and verifies them. It holds one content at a time. */
export class FileAssembly {
  /** The type and size of each content so far, by digest. */
  readonly #verified = new Map<string, string>();
  #open?: { item: FileItem; lineNumber: number; pieces: Buffer[]; received: number };

  constructor(private readonly dumpName: string) {}

  get isOpen(): boolean {
    return this.#open !== undefined;
  }

  open(item: FileItem, lineNumber: number): void {
    this.#open = { item, lineNumber, pieces: [], received: 0 };
  }

  add(piece: Buffer): void {
    const open = this.#open;
    if (!open?.item.content) throw invalid('these bytes follow no "file" line that has a "sha256".');
    open.pieces.push(piece);
    open.received += piece.length;
    if (open.received > open.item.content.size)
      throw invalid(`the file ${quoted(open.item.name)} has more bytes than its "size".`);
  }

  /** The open version, once its last piece has been added. */
  async close(): Promise<FileItem> {
    const { item, lineNumber, pieces } = this.#open!;
    this.#open = undefined;
    if (!item.content) return item;
    const { digest, type, size } = item.content;
    const description = contentLine({ digest, type, size });
    const known = this.#verified.get(digest);
    if (pieces.length === 0 && known === description) return item;

    const bytes = Buffer.concat(pieces.splice(0));
    const fault =
      known && known !== description
        ? 'has another type or size than an earlier line gave the same bytes'
        : await faultOf(bytes, item.content);
    if (fault) throw invalid(`${this.dumpName}, line ${lineNumber}: the file ${quoted(item.name)} ${fault}.`);
    this.#verified.set(digest, description);
    return { ...item, bytes };
  }
}

async function faultOf(bytes: Buffer, { digest, type, size }: FileContent): Promise<string | undefined> {
  if (bytes.length < size)
    return `has only ${bytes.length} of its ${size} bytes, so the dump is cut off or lacks lines`;
  if (createHash('sha256').update(bytes).digest('hex') !== digest)
    return 'is damaged: its bytes do not have its "sha256"';
  const actual = await typeOf(bytes).catch((error: unknown) => {
    if (error instanceof Refusal) return 'of a type that the wiki does not take';
    throw error;
  });
  return actual === type ? undefined : `is said to be ${type}, but its bytes are ${actual}`;
}
