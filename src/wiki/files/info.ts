// What the pages about one file show.
import { type FileContent, parseContentLine } from '../../file-content.js';
import { usersOfFile } from '../../store/file-uses.js';
import { type Actor, assertMayChange, authorize, readAs } from '../permissions.js';
import { listAs, type Listed, type Placed, type Span } from '../reading/lists.js';
import {
  type ChangeView,
  existingRevision,
  readableRevision,
  revisionView,
  viewerOf,
} from '../revision-view.js';
import type { Article, Name } from '../titles.js';
import type { Wiki } from '../wiki.js';

export interface FileVersion extends ChangeView {
  /** Absent for a deletion. */
  content?: FileContent;
}

/** The version with this number, which only a moderator gets if it is hidden. Without a number, the present one. */
export async function readVersion(
  wiki: Wiki,
  actor: Actor,
  file: Article,
  number?: number,
): Promise<FileVersion> {
  const { read } = await readAs(wiki, actor);
  const { source, ...version } =
    number === undefined
      ? revisionView(await existingRevision(read, file, file.latest), viewerOf(wiki, actor))
      : await readableRevision(read, file, number, viewerOf(wiki, actor));
  return { ...version, content: parseContentLine(source) };
}

/** The articles that show a file or link to it, whether it exists or not. */
export function listUsers(wiki: Wiki, actor: Actor, { key }: Name, span: Span): Promise<Placed<Listed>[]> {
  return listAs(wiki, actor, span, (db) => usersOfFile(db, key, span));
}

/** Refuses as an upload, a deletion or a restoring would. */
export async function assertMayChangeFile(
  wiki: Wiki,
  actor: Actor,
  file: Article | undefined,
): Promise<void> {
  await authorize(wiki, actor, 'upload');
  assertMayChange(file, actor);
}
