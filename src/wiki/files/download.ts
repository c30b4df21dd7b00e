import { articleTag, titleTag } from '../../cache-tags.js';
import { buffer } from 'node:stream/consumers';
import {
  copyWidthsOf,
  type FileContent,
  fileNameOf,
  parseContentLine,
  VERSION_LENGTH,
} from '../../file-content.js';
import { smallerCopy } from '../../files/pictures.js';
import { Refusal } from '../../refusal.js';
import { paced, Semaphore } from '../../semaphore.js';
import { findCopy, findVersion, presentFiles, readContent, storeCopy } from '../../store/files.js';
import type { Store } from '../../store/store.js';
import { type Actor, readAs } from '../permissions.js';
import { audienceOf, showsText } from '../revision-view.js';
import { parseFileName, visibleArticle } from '../titles.js';
import type { Wiki } from '../wiki.js';

export interface Download {
  name: string;
  type: string;
  size: number;
  /** Differs whenever the bytes do. */
  tag: string;
  /** Only moderators may have it. */
  hidden: boolean;
  /** The tags under which it may be cached. */
  cacheTags: string[];
  /** `end` is not included. */
  read: (range?: { start: number; end: number }) => AsyncIterable<Uint8Array> | Uint8Array[];
}

export interface DownloadRequest {
  name: string;
  /** The start of a digest. Without it, the latest version. */
  version?: string;
  /** Of a smaller copy. */
  width?: number;
}

export async function openDownload(wiki: Wiki, actor: Actor, request: DownloadRequest): Promise<Download> {
  const store = await readAs(wiki, actor);
  const { title, content, hidden, cacheTags } = await findContent(store, actor, request);
  const { width } = request;
  if (width !== undefined && !copyWidthsOf(content).includes(width))
    throw new Refusal('missing', `"${fileNameOf(title)}" has no copy that is ${width} pixels wide.`);
  const about = { name: fileNameOf(title), hidden, cacheTags };
  const copy = width === undefined ? undefined : await copyOf(store, content, width);
  if (copy) {
    const read: Download['read'] = (range) => [copy.subarray(range?.start, range?.end)];
    return { ...about, type: 'image/webp', size: copy.length, tag: `${content.digest}-${width}`, read };
  }
  const { type, size, digest } = content;
  return {
    ...about,
    type,
    size,
    tag: digest,
    read: (range) => paced(readContent(store.read, content, range)),
  };
}

async function findContent(
  { read }: Store,
  actor: Actor,
  { name, version }: DownloadRequest,
): Promise<Pick<Download, 'hidden' | 'cacheTags'> & { title: string; content: FileContent }> {
  const { key, title } = parseFileName(name);
  if (version !== undefined && !(version.length === VERSION_LENGTH && /^[\da-f]+$/.test(version)))
    throw new Refusal('invalid', `The parameter "v" must be ${VERSION_LENGTH} hexadecimal digits.`);
  const [present] = await presentFiles(read, [key]);
  if (present?.content.digest.startsWith(version ?? ''))
    return { ...present, hidden: false, cacheTags: [titleTag(key)] };

  const file = version && (await visibleArticle(read, actor, key));
  const revision = file && (await findVersion(read, file.id, version));
  const content = revision && showsText(revision, audienceOf(actor)) && parseContentLine(revision.source);
  if (content)
    return { title: file.title, content, hidden: revision.hidden === 1, cacheTags: [articleTag(file.id)] };
  throw new Refusal(
    'missing',
    `There is no ${version ? 'such version of a ' : ''}file "${fileNameOf(title)}".`,
  );
}

/** One picture at a time is decoded for its copies. */
const turns = new Semaphore(1, 1_000);

/** A picture's smaller copy, which is made and stored when first needed. Undefined if the picture stands for it. */
export async function copyOf(
  store: Store,
  content: FileContent,
  width: number,
): Promise<Uint8Array | undefined> {
  const stored = (): Promise<Uint8Array | undefined> => findCopy(store.read, content.digest, width);
  const make = async (): Promise<Uint8Array> => {
    const whole = await buffer(paced(readContent(store.read, content)));
    const bytes = (await smallerCopy(whole, width)) ?? Buffer.alloc(0);
    // On a full disk the reader still gets the copy.
    await store
      .writeUnseen((db) => storeCopy(db, content.digest, width, bytes))
      .catch((error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
      });
    return bytes;
  };
  const copy = (await stored()) ?? (await turns.run(async () => (await stored()) ?? make()));
  return copy.length > 0 ? copy : undefined;
}
