import { Refusal } from '../../../refusal.js';
import type { Item } from '../../items.js';
import type { Folder } from '../folder.js';
import type { ReadOptions } from '../options.js';
import { convertAll } from '../parallel.js';
import { damaged, note, skipped, unconverted } from '../remarks.js';
import { frontPageAliases, settleTitles } from '../titles.js';
import { noteClosedPages } from './access.js';
import makeConverter, { type Converted, type LinkTargets, type PageText, sectionsIn } from './convert.js';
import { Gaps, readLive, type Version, versionsOf } from './history.js';
import { cleanId, MAIN_PAGE, PageIds } from './ids.js';
import { findPages, type Page } from './layout.js';
import { Media } from './media.js';

interface Task extends PageText, Version {
  /** The page's place in the list, since a task is copied to a thread. */
  page: number;
  isLatest: boolean;
}

/** A page that holds nothing but a redirect to the top of another. */
const REDIRECT = /^(?:~~(?:REDIRECT|GOTO)>([^~#?\n]+)(?:\?\d+)?~~|#REDIRECT ([^#\n]+))$/i;

export async function* readDokuwiki(folder: Folder, { isTaken }: ReadOptions = {}): AsyncGenerator<Item> {
  const { files, remarks } = await folder.list();
  yield* remarks.splice(0);
  const { pages: all, others } = findPages(files, folder.isSingleFile);
  const main = all.find(({ id, live }) => live && cleanId(id) === MAIN_PAGE);
  yield* settleTitles(all, main);
  yield* await noteClosedPages(files, all);

  const { targets, redirects } = await survey(all);
  const aliases = new Map<Page, string[]>();
  for (const page of all) {
    const holder = redirects.get(page) ?? page;
    const titles = [
      ...(holder === page ? [] : [page.title]),
      ...(page === main ? frontPageAliases(page) : []),
    ];
    if (titles.length > 0) aliases.set(holder, [...(aliases.get(holder) ?? []), ...titles]);
  }

  const pages = all.filter((page) => !redirects.has(page));
  const gaps = new Gaps();
  const media = new Media(others, isTaken);
  const convert = makeConverter(targets);
  const conversion = { make: makeConverter, module: 'transfer/read/dokuwiki/convert.js', shared: targets };

  async function* itemsOf(task: Task, converted: Converted): AsyncGenerator<Item, void, void> {
    const page = pages[task.page]!;
    const { subject, title } = page;
    const addresses = yield* media.bring(converted.media, subject, task.isLatest);
    const { content } = addresses.size > 0 ? convert({ ...task, addresses }) : converted;
    if (!task.isLatest) return yield { type: 'revision', title, content, ...task.about };

    if (content === '' && page.live) yield skipped(subject, 'It has no text.');
    if (content !== '' || hasHistory(page))
      yield {
        type: 'revision',
        title,
        content,
        ...task.about,
        current: true,
        aliases: content ? aliases.get(page) : undefined,
      };
    for (const reason of converted.notes) yield note(subject, reason);
    for (const kind of converted.unconverted) yield unconverted(subject, kind);
  }

  for await (const [task, result] of convertAll(tasksOf(pages, gaps, remarks), conversion)) {
    const page = pages[task.page]!;
    try {
      if (result instanceof Refusal) throw result;
      yield* itemsOf(task, result);
    } catch (error) {
      const remark = damaged(page.subject, error);
      if (task.isLatest) yield remark;
      else gaps.add(page, 'The text is too large or too deeply nested for an article.');
    }
  }
  yield* remarks;
  yield* gaps.remarks();
  yield* media.leftovers();
}

function hasHistory({ attic, changes }: Page): boolean {
  return attic.size > 0 || changes !== undefined;
}

/** Reads the present texts once ahead, for the sections that links can name and the redirects that become aliases. */
async function survey(pages: Page[]): Promise<{ targets: LinkTargets; redirects: Map<Page, Page> }> {
  const live = pages.filter((page) => page.live);
  const targets: LinkTargets = { pages: live.map(({ id, title }) => ({ id, title })), sections: new Map() };
  const ids = new PageIds(live);
  const articles = new Map<string, Page>();
  const wanted = new Map<Page, string>();
  for (const page of live) {
    // A page that cannot be read is reported when its turn comes.
    const text = await readLive(page.live!).catch(() => '');
    const target = REDIRECT.exec(text.trim())?.slice(1).find(Boolean);
    // An alias has no history, so a redirect that was once a page stays an article.
    if (target && page.attic.size <= 1) wanted.set(page, ids.resolve(target, page.id));
    else if (text.trim() !== '') articles.set(page.title, page);
    targets.sections.set(page.title, sectionsIn(text));
  }
  const redirects = new Map<Page, Page>();
  for (const [page, title] of wanted) if (articles.has(title)) redirects.set(page, articles.get(title)!);
  return { targets, redirects };
}

/** Every version of every page, read as they are asked for. */
async function* tasksOf(pages: Page[], gaps: Gaps, remarks: Item[]): AsyncGenerator<Task> {
  for (const [at, page] of pages.entries()) {
    let live = '';
    try {
      if (page.live) live = await readLive(page.live, remarks);
    } catch (error) {
      // Its history alone would show an old text as the present one.
      remarks.push(damaged(page.subject, error));
      continue;
    }
    let held: Task | undefined;
    for await (const version of versionsOf(page, live, gaps, remarks)) {
      if (held) yield held;
      held = { ...version, id: page.id, page: at, isLatest: false };
    }
    if (held) yield { ...held, isLatest: true };
    else if (page.live) remarks.push(skipped(page.subject, 'It has no text.'));
  }
}
