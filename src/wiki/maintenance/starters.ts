import { readFileSync } from 'node:fs';
import { runJob } from '../../jobs/run.js';
import { escapeArgument, escapeHtml } from '../../markup/escape.js';
import { normalizeSource } from '../../markup/source.js';
import { FRONT_PAGE, titleKey } from '../../markup/title.js';
import { packagePath } from '../../package.js';
import { type Article, findArticle } from '../../store/articles.js';
import type { Db } from '../../store/db.js';
import { type Change, findChange, numberBefore, starterTitles } from '../../store/revisions.js';
import { referrersOf } from '../../store/lists.js';
import { findSetting, storeSetting } from '../../store/settings.js';
import type { Store } from '../../store/store.js';
import { updateWikiRow, wikiRow } from '../../store/wiki-row.js';
import { SYSTEM_USERS } from '../../system-users.js';
import { commit, type Commit, newRevision } from '../commit.js';
import type { Settings } from '../settings/fields.js';
import { parseTitle, releaseStarter, usableTitle } from '../titles.js';

const SAME_ON_EVERY_WIKI = { sandbox: 'Sandbox', 'text-formatting': 'Text Formatting', index: FRONT_PAGE };

const aboutTitle = (wikiName: string): string => usableTitle(wikiName) ?? 'About';

export function starterSource(file: string): string {
  return normalizeSource(readFileSync(packagePath(`starters/${file}.cliki`), 'utf8'));
}

async function planStarter(
  file: string,
  title: string,
  wikiName: string,
  about = aboutTitle(wikiName),
): Promise<Commit> {
  const source = starterSource(file)
    .replaceAll('{{link}}', () => escapeArgument(about))
    .replaceAll('{{name}}', () => escapeHtml(wikiName).replaceAll('(', '&#40;'));
  const { derived } = await runJob('analyse', title, source);
  const fields = { author: SYSTEM_USERS.starter, source, summary: 'A starting article', starter: 1 } as const;
  return {
    article: undefined,
    name: parseTitle(title),
    revisions: [newRevision(undefined, fields)],
    derived,
  };
}

/** At a wiki's first start, adds the starting articles that it lacks. It also settles which article is About. */
export async function addStarters(store: Store, wikiName: string): Promise<void> {
  const { started } = await wikiRow(store.read);
  if (started && (await findSetting(store.read, 'about'))) return;
  const starters: Commit[] = [];
  for (const [file, title] of started
    ? []
    : Object.entries({ ...SAME_ON_EVERY_WIKI, about: aboutTitle(wikiName) }))
    starters.push(await planStarter(file, title, wikiName));
  await store.write(async (db) => {
    for (const starter of starters)
      if (!(await findArticle(db, starter.name.key))) await commit(db, [starter]);
    await updateWikiRow(db, { started: 1 });
    if (!(await findSetting(db, 'about'))) await storeSetting(db, 'about', await findAbout(db, wikiName));
  });
}

/** The article with the wiki's name, or else the starting article that had an earlier name. */
async function findAbout(db: Db, wikiName: string): Promise<string> {
  const { key, title } = parseTitle(aboutTitle(wikiName));
  if ((await findArticle(db, key))?.live) return title;
  const others = await Promise.all(
    Object.values(SAME_ON_EVERY_WIKI).map((each) => findArticle(db, parseTitle(each).key)),
  );
  return (await starterTitles(db)).find((each) => !others.some((other) => other?.title === each)) ?? title;
}

/** The revision of a starting article that has no other. An import can put such a revision on top of real ones. */
export async function untouchedStarter(db: Db, { id, latest }: Article): Promise<Change | undefined> {
  const change = await findChange(db, id, latest);
  return change?.starter && (await numberBefore(db, id, latest)) === undefined ? change : undefined;
}

/** The starting article under this very title, if nobody has edited or protected it. */
async function replaceableStarter(db: Db, title: string): Promise<Article | undefined> {
  const article = await findArticle(db, titleKey(title));
  const isFree = article?.key === titleKey(title) && !article.protected;
  return isFree && (await untouchedStarter(db, article)) ? article : undefined;
}

/** Whether an article other than `except` links to this one, or has it as a topic. */
async function isReferredTo(db: Db, { key }: Article, except: Article | undefined): Promise<boolean> {
  const span = { offset: 0, limit: 2 };
  const referrers = [
    ...(await referrersOf(db, key, 'link', span)),
    ...(await referrersOf(db, key, 'topic', span)),
  ];
  return referrers.some(({ title }) => title !== except?.title);
}

/**
 * Plans to write the wiki's new name into the front page and the About article, each as long as nobody has touched it.
 * The About article also takes the name as its title, unless that would break a link.
 */
export async function planRenamingStarters({
  name,
  about,
  navigation,
  footer,
}: Settings): Promise<(db: Db, presentAbout: string) => Promise<void>> {
  const planWith = async (title: string): Promise<Record<'index' | 'about', Commit>> => ({
    index: await planStarter('index', FRONT_PAGE, name, title),
    about: await planStarter('about', title, name),
  });
  const [moved, kept] = [await planWith(aboutTitle(name)), await planWith(about || aboutTitle(name))];
  const { outline } = await runJob('compileForPage', `${navigation}\n\n${footer}`);
  const hasOwnAbout =
    about && !Object.values(SAME_ON_EVERY_WIKI).some((title) => titleKey(title) === titleKey(about));

  return async (db, presentAbout) => {
    if (presentAbout !== about) return;
    const index = await replaceableStarter(db, FRONT_PAGE);
    const former = hasOwnAbout ? await replaceableStarter(db, about) : undefined;
    const holder = await findArticle(db, moved.about.name.key);
    const moves =
      former &&
      (!holder || holder.id === former.id) &&
      !outline.linkKeys.includes(former.key) &&
      !(await isReferredTo(db, former, index));
    const plan = moves ? moved : kept;
    for (const article of [index, former]) if (article) await releaseStarter(db, article);
    await commit(db, [...(index ? [plan.index] : []), ...(former ? [plan.about] : [])]);
    if (moves) await storeSetting(db, 'about', plan.about.name.title);
  };
}
