// The stored files of a static site. Its host sends none of the wiki's headers, so each must be harmless as it lies.
import { buffer } from 'node:stream/consumers';
import { copyWidthsOf, type FileContent, VERSION_LENGTH } from '../../file-content.js';
import { smallerCopy } from '../../files/pictures.js';
import type { Db } from '../../store/db.js';
import { findCopy, readContent, type StoredFile } from '../../store/files.js';
import { storedFileNameOf } from './file-names.js';
import { FILES_FOLDER, type SiteFolder } from './site-folder.js';

export class SiteFiles {
  readonly #written = new Map<string, { path: string; content: FileContent; copies?: Map<number, string> }>();

  constructor(
    private readonly db: Db,
    private readonly site: SiteFolder,
  ) {}

  async write({ key, content }: StoredFile): Promise<void> {
    const path = `${FILES_FOLDER}/${storedFileNameOf(key, content.type)}`;
    const bytes = await buffer(readContent(this.db, content));
    this.site.write(path, content.type === 'image/svg+xml' ? framed(bytes, content) : bytes);
    this.#written.set(key, { path, content });
  }

  /** Writes the smaller copies of a picture, once. They name its version, so an earlier export's can stay. */
  async writeCopies(key: string): Promise<void> {
    const file = this.#written.get(key);
    if (!file || file.copies) return;
    const { content } = file;
    file.copies = new Map();
    let whole: Buffer | undefined;
    for (const width of copyWidthsOf(content)) {
      const suffix = `-${content.digest.slice(0, VERSION_LENGTH)}-${width}`;
      const path = `${FILES_FOLDER}/${storedFileNameOf(key, 'image/webp', suffix)}`;
      if (!this.site.keep(path)) {
        const copy =
          (await findCopy(this.db, content.digest, width)) ??
          (await smallerCopy((whole ??= await buffer(readContent(this.db, content))), width));
        if (!copy?.length) continue;
        this.site.write(path, copy);
      }
      file.copies.set(width, path);
    }
  }

  /** The address of a file, or of its copy of that width if it has one. */
  pathOf(key: string, width = 0): string | undefined {
    const file = this.#written.get(key);
    return file?.copies?.get(width) ?? file?.path;
  }
}

/** An SVG that shows the given one as an image. Browsers run no script in an image, and let it fetch nothing. */
export function framed(drawing: Buffer, { width, height }: FileContent): string {
  const size = width && height ? ` width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` : '';
  const href = `data:image/svg+xml;base64,${drawing.toString('base64')}`;
  return `<svg xmlns="http://www.w3.org/2000/svg"${size}><image width="100%" height="100%" href="${href}"/></svg>\n`;
}
