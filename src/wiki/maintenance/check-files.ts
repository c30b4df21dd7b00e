import { createHash } from 'node:crypto';
import { type FileContent, parseContentLine } from '../../file-content.js';
import type { Db } from '../../store/db.js';
import { pieceCounts } from '../../store/file-audit.js';
import { CHUNK_BYTES, MissingPiece, readContent } from '../../store/files.js';

/** Verifies the bytes that files' revisions name. It reads each content once. */
export class ContentCheck {
  readonly #verdicts = new Map<string, string | undefined>();

  private constructor(
    private readonly db: Db,
    private readonly pieces: Map<string, number>,
  ) {}

  static async of(db: Db): Promise<ContentCheck> {
    return new ContentCheck(db, await pieceCounts(db));
  }

  /** What is wrong with the revision that has this source, as the end of a sentence. */
  async faultOf(source: string): Promise<string | undefined> {
    const content = parseContentLine(source);
    if (!content) return source === '' ? undefined : 'names no bytes';
    if (!this.#verdicts.has(content.digest)) this.#verdicts.set(content.digest, await this.verify(content));
    return this.#verdicts.get(content.digest);
  }

  /** The digests of the stored contents that no revision so far has named. */
  strays(): string[] {
    return [...this.pieces.keys()].filter((digest) => !this.#verdicts.has(digest));
  }

  private async verify(content: FileContent): Promise<string | undefined> {
    const hash = createHash('sha256');
    try {
      for await (const piece of readContent(this.db, content)) hash.update(piece);
    } catch (error) {
      if (error instanceof MissingPiece) return 'lacks pieces of its bytes';
      throw error;
    }
    if (hash.digest('hex') !== content.digest) return 'does not have the bytes that were stored';
    const isExact = this.pieces.get(content.digest) === Math.ceil(content.size / CHUNK_BYTES);
    return isExact ? undefined : 'has stray pieces beside its bytes';
  }
}
