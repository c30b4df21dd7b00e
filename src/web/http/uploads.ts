// Receiving an upload. Its bytes wait on disk, so that many at once cost no memory.
import { randomUUID } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { finished } from 'node:stream/promises';
import { noTemporaryRoom, readWhole } from '../../files/scratch.js';
import { Refusal } from '../../refusal.js';
import { paced, Semaphore } from '../../semaphore.js';
import { MAX_FORM_BYTES } from './bodies.js';
import type { RawField } from './form-parser.js';
import type { Body, Response } from './response.js';

/** An upload may take long, but not stand still for this long. */
const STALL_MS = 30_000;
const LINGER_MS = 5_000;
const slots = new Semaphore(100, 0);

export interface ReceivedUpload {
  /** All but `file`. */
  fields: RawField[];
  /** Absent if no file was chosen. */
  file?: { name: string; read: () => Promise<Buffer> };
}

export interface SizeLimit {
  bytes: number;
  refusal: Refusal;
}

/** Receives a multipart form whose part `file` may be large. That part is gone when `use` ends. */
export function withUpload<Result>(
  request: IncomingMessage,
  limit: SizeLimit,
  use: (upload: ReceivedUpload) => Promise<Result>,
): Promise<Result> {
  if (!/^multipart/i.test(request.headers['content-type'] ?? ''))
    throw new Refusal(
      'wrong-type',
      'An upload must be sent as multipart/form-data, with its bytes in the part "file".',
    );
  if (Number(request.headers['content-length']) > limit.bytes + MAX_FORM_BYTES) throw limit.refusal;
  return withSpool(async (spool) => use(await receive(request, limit, spool)));
}

/** Receives a body that is a file's bytes and nothing else. They are gone when `use` ends. */
export function withRawUpload<Result>(
  request: IncomingMessage,
  limit: SizeLimit,
  use: (read: () => Promise<Buffer>) => Promise<Result>,
): Promise<Result> {
  if (Number(request.headers['content-length']) > limit.bytes) throw limit.refusal;
  return withSpool(async (spool) => {
    let size = 0;
    try {
      for await (const chunk of chunksOf(request)) {
        if ((size += chunk.length) > limit.bytes) throw limit.refusal;
        await spool.appendFile(chunk).catch(noTemporaryRoom);
      }
    } catch (error) {
      throw error instanceof Refusal
        ? error
        : new Refusal('invalid', 'The upload was cut short, so nothing was stored.');
    }
    return use(() => readWhole(spool));
  });
}

/** The body's bytes. The connection of a client that stalls is closed. */
async function* chunksOf(request: IncomingMessage): AsyncGenerator<Buffer> {
  const stall = setTimeout(() => request.complete || request.socket.destroy(), STALL_MS).unref();
  try {
    // The request must outlive a refusal, which still has to be sent on its connection.
    for await (const chunk of paced<Buffer>(request.iterator({ destroyOnReturn: false }))) {
      stall.refresh();
      yield chunk;
    }
  } finally {
    clearTimeout(stall);
  }
}

function withSpool<Result>(use: (spool: FileHandle) => Promise<Result>): Promise<Result> {
  return slots.run(async () => {
    const spool = await openSpool().catch(noTemporaryRoom);
    try {
      return await use(spool);
    } finally {
      await spool.close();
    }
  });
}

/** The file has no name, so not even a crash leaves it behind. */
async function openSpool(): Promise<FileHandle> {
  const path = join(tmpdir(), `cliki-upload-${randomUUID()}`);
  const spool = await open(path, 'wx+', 0o600);
  await unlink(path);
  return spool;
}

/** Browsers send a quote in a file's name as %22, and leave a percent sign as it is. */
function unescapedName(sent = ''): string {
  return sent.replaceAll('%22', '"');
}

async function receive(
  request: IncomingMessage,
  limit: SizeLimit,
  spool: FileHandle,
): Promise<ReceivedUpload> {
  const { Busboy } = await import('@fastify/busboy');
  const upload: ReceivedUpload = { fields: [] };
  const parts: Promise<unknown>[] = [];
  let [received, size] = [0, 0];

  const spoolFile = async (stream: Readable): Promise<void> => {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > limit.bytes) throw limit.refusal;
      await spool.appendFile(chunk).catch(noTemporaryRoom);
    }
  };
  const read = (): Promise<Buffer> => readWhole(spool);

  async function* arriving(): AsyncGenerator<Buffer> {
    for await (const chunk of chunksOf(request)) {
      // The parser is at most a few reads behind, so this bounds the other parts.
      if ((received += chunk.length) - size > 32 * MAX_FORM_BYTES)
        throw new Refusal('too-large', 'Only the part "file" can be large.');
      yield chunk;
    }
  }
  const source = Readable.from(arriving(), { objectMode: false });
  try {
    await new Promise<void>((resolve, reject) => {
      const headers = { 'content-type': request.headers['content-type'] ?? '' };
      const parser = new Busboy({ headers, isPartAFile: () => true, limits: { parts: 20 } });
      parser.on('file', (name, stream, fileName: string | undefined) => {
        if (name === 'file' && upload.file)
          return reject(new Refusal('invalid', 'An upload can hold only one file.'));
        if (name === 'file') upload.file = { name: unescapedName(fileName), read };
        const part =
          name === 'file'
            ? spoolFile(stream)
            : buffer(stream).then((bytes) => upload.fields.push([name, bytes]));
        parts.push(part.catch(reject));
      });
      parser.on('partsLimit', reject).on('error', reject);
      parser.on('finish', () => void Promise.all(parts).then(() => resolve()));
      source.on('error', reject).pipe(parser);
    });
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(
      'invalid',
      'The upload was cut short or is not valid multipart/form-data, so nothing was stored.',
    );
  } finally {
    source.destroy();
  }
  // A form with no file chosen still sends the part.
  return size === 0 && !upload.file?.name ? { fields: upload.fields } : upload;
}

/**
 * Sends a refusal at once, but ends it only when the rest of the request has been thrown away. A connection that
 * is closed with bytes unread is reset, and a browser would show that instead of the refusal.
 */
export function lingering(response: Response<Body>, request: IncomingMessage): Response<Body> {
  if (request.complete || typeof response.body !== 'string') return response;
  const bytes = Buffer.from(response.body);
  const drained = new Promise<void>((resolve) => {
    const silence = setTimeout(() => request.socket.destroy(), LINGER_MS);
    // Unlike `resume`, this also works while the upload's reader is still letting go.
    request.on('readable', () => {
      while (request.read() !== null) silence.refresh();
    });
    const done = (): void => resolve(clearTimeout(silence));
    finished(request).then(done, done);
  });
  const body = Readable.from(
    (async function* (): AsyncGenerator<Buffer> {
      yield bytes;
      await drained;
    })(),
  );
  return { ...response, headers: { ...response.headers, 'content-length': String(bytes.length) }, body };
}
