// Deleting a file, which any uploader can take back, and purging it, which nobody can.
import { fileNameOf } from '../../file-content.js';
import { Refusal } from '../../refusal.js';
import { deleteArticle } from '../../store/articles.js';
import { deleteOwnContents, filesSharingContent } from '../../store/file-purging.js';
import { indexFile } from '../../store/files.js';
import { logAct, setLogSubject } from '../../store/moderation-log.js';
import { planRevision } from '../commit.js';
import { parseSummary } from '../editing/save.js';
import { NAMELESS_FILE, parseReason } from '../moderation/log.js';
import { type Actor, admitChange, authorize, authorName, writeAs } from '../permissions.js';
import { latestText, viewerOf } from '../revision-view.js';
import { type Article, articleNamed, parseFileName } from '../titles.js';
import { changeArticle } from '../transaction.js';
import type { Wiki } from '../wiki.js';

const SHARERS_SHOWN = 100;

/** Adds a version without bytes, unless the file has changed since `base`. Returns the file's title. */
export async function deleteFile(
  wiki: Wiki,
  actor: Actor,
  request: { name: string; summary: string; base?: number },
): Promise<string> {
  await authorize(wiki, actor, 'upload');
  const [{ title }, summary] = [
    parseFileName(request.name),
    parseSummary(request.summary, viewerOf(wiki, actor)),
  ];
  await admitChange(wiki, actor);
  return changeArticle(wiki, actor, { right: 'upload', title }, async (planner, file) => {
    if ((await latestText(planner.db, file)) === '') return { result: file.title };
    if ((request.base ?? file.latest) !== file.latest)
      throw new Refusal(
        'conflict',
        `"${fileNameOf(file.title)}" has been replaced since you looked. Delete it again if this version should go too.`,
      );
    const { write } = await planRevision(planner, file, { name: file, source: '', summary });
    return { result: file.title, write };
  });
}

/** The titles of other files that would keep some of this one's bytes after a purge. */
export async function listSharers(wiki: Wiki, actor: Actor, file: Article): Promise<string[]> {
  await authorize(wiki, actor, 'moderate');
  return filesSharingContent(wiki.store.bulk, file.id, SHARERS_SHOWN);
}

/** Removes a file with all its versions. A name that is withheld, or is to be, also goes from the log. */
export function purgeFile(
  wiki: Wiki,
  actor: Actor,
  request: { name: string; reason?: string; withhold: boolean },
): Promise<void> {
  return writeAs(wiki, actor, 'moderate', async (db) => {
    const file = await articleNamed(db, actor, parseFileName(request.name).title);
    await logAct(db, authorName(actor), 'purge', file, { reason: parseReason(request.reason) });
    if (file.withheld || request.withhold) await setLogSubject(db, file, NAMELESS_FILE);
    await deleteOwnContents(db, file.id);
    await deleteArticle(db, file);
    await indexFile(db, file.key);
  });
}
