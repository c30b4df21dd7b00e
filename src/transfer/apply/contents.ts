import { parseContentLine } from '../../file-content.js';
import type { Db } from '../../store/db.js';
import { CHUNK_BYTES, hasContent, insertChunk } from '../../store/files.js';
import { Spool } from '../../store/spool.js';

/** Keeps the input's bytes on disk. They reach the wiki only in the transaction of a version that needs them. */
export class Contents {
  #spool: Spool<string> | undefined;

  add(digest: string, bytes: Buffer): void {
    const spool = (this.#spool ??= new Spool());
    if (spool.last(`${digest} 0`) !== undefined) return;
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
      spool.add(`${digest} ${start / CHUNK_BYTES}`, bytes.toString('base64', start, start + CHUNK_BYTES));
  }

  /** Stores the content that the source of a file's revision names, unless the wiki has it. */
  async store(db: Db, source: string): Promise<void> {
    const content = parseContentLine(source);
    if (!content || (await hasContent(db, content.digest))) return;
    for (let position = 0; position * CHUNK_BYTES < content.size; position++) {
      const piece = this.#spool?.last(`${content.digest} ${position}`);
      if (piece === undefined) throw new Error(`The input did not bring the content ${content.digest}.`);
      await insertChunk(db, content.digest, position, Buffer.from(piece, 'base64'));
    }
  }

  close(): void {
    this.#spool?.close();
  }
}
