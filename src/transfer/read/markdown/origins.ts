// Which article an earlier import made of each file. A revision's summary names its file, but files move and roots differ.
import { hash } from 'node:crypto';
import { basename } from 'node:path/posix';
import { splitFrontMatter } from '../../../convert/front-matter.js';
import { normalizeTitle, titleKey } from '../../../markup/title.js';
import type { ImportedArticle } from '../../../store/imported.js';
import { type File, readText } from '../folder.js';
import type { EarlierImports } from '../options.js';
import { cutTo } from '../remarks.js';
import { stemOf } from './file-names.js';
import { FirstVersion } from './first-version.js';
import { folded } from './names.js';
import type { Page } from './pages.js';

const IMPORTED_FROM = 'Imported from ';
const MAX_PATH = 400;
/** Of the articles that one sign points to, such as all from a file `index.md`, this many are compared. */
const MAX_CANDIDATES = 20;
/** Two texts are alike if they share this part of their words. */
const ALIKE = 0.6;
/** The likeness of the very same text, which is more than that of the same words. */
const SAME_TEXT = 1.1;

interface Candidate {
  page: Page;
  article: ImportedArticle;
  /** Whether the article's file had the same path, or the same below another root. */
  path?: 'same' | 'shifted';
  hasTitle: boolean;
}

export function summaryFor({ name }: File): string {
  const path = name
    .normalize('NFC')
    .replace(/\p{Cc}/gu, ' ')
    .trim();
  const cut = cutTo(path, MAX_PATH);
  return IMPORTED_FROM + (cut === path ? path : `${cut}… ${hash('sha256', path).slice(0, 12)}`);
}

export function pathIn(summary: string): string | undefined {
  return summary.startsWith(IMPORTED_FROM) ? summary.slice(IMPORTED_FROM.length) : undefined;
}

/** Pairs pages with their articles. One sign is never enough: two files can share a path, a title or a text. */
export async function findOrigins(
  pages: Page[],
  files: File[],
  articles: ImportedArticle[],
  earlier: EarlierImports,
): Promise<Map<Page, ImportedArticle>> {
  const first = articles.some(isUnnamed) ? await FirstVersion.of(files) : undefined;
  const candidates = candidatesOf(pages, articles, first);
  const signsOf = signCounter(candidates, pages.length, articles);

  const scored: { page: Page; article: ImportedArticle; score: number; formerContent?: string }[] = [];
  for (const candidate of candidates) {
    const { page, article, path, hasTitle } = candidate;
    const texts = await earlier.textsOf(article);
    if (texts.length === 0) continue;
    const formerContent = isUnnamed(article) ? await first?.sourceAmong(page.file, texts) : undefined;
    const likeness = formerContent === undefined ? await likenessOf(page, texts) : SAME_TEXT;
    if (signsOf(candidate) + Number(likeness >= ALIKE) < 2) continue;
    // Path and title together outweigh any text. A path alone yields to a title with the same text.
    const score = (path === 'same' ? 2 : path ? 1.5 : 0) + Number(hasTitle) + 1.5 * likeness;
    scored.push({ page, article, score, formerContent });
  }

  const origins = new Map<Page, ImportedArticle>();
  const taken = new Set<ImportedArticle>();
  for (const { page, article, formerContent } of scored.sort((a, b) => b.score - a.score)) {
    if (origins.has(page) || taken.has(article)) continue;
    origins.set(page, article);
    taken.add(article);
    page.formerContent = formerContent;
  }
  return origins;
}

const isUnnamed = ({ summary }: ImportedArticle): boolean => pathIn(summary) === undefined;
const keyOf = (title: string): string => titleKey(normalizeTitle(title));

/** Counts what speaks for a candidate apart from its text. Some of that depends on how much of the folder is known. */
function signCounter(
  candidates: Candidate[],
  pages: number,
  articles: ImportedArticle[],
): (candidate: Candidate) => number {
  const pairsIn = (some: Candidate[]): number =>
    Math.min(new Set(some.map(({ page }) => page)).size, new Set(some.map(({ article }) => article)).size);
  const isMost = (count: number): boolean => count > 1 && 2 * count > pages;
  const byPath = pairsIn(candidates.filter(({ path }) => path));
  const isSameFolder = isMost(byPath);
  const isOtherFolder =
    2 * byPath < Math.min(pages, articles.filter((article) => !isUnnamed(article)).length);
  const isFormerFolder = isMost(pairsIn(candidates.filter(({ article }) => isUnnamed(article))));

  return ({ page, article, path, hasTitle }) => {
    const stem = stemOf(page.file.name);
    const namesFile =
      folded(article.title) === folded(basename(stem)) || article.title.endsWith(` (${stem})`);
    return [
      hasTitle,
      path === 'same' && !isOtherFolder,
      path && isSameFolder,
      isUnnamed(article) && isFormerFolder && namesFile,
    ].filter(Boolean).length;
  };
}

function candidatesOf(
  pages: Page[],
  articles: ImportedArticle[],
  first: FirstVersion | undefined,
): Candidate[] {
  const titlesOf = ({ title, aliases }: ImportedArticle): string[] => [title, ...aliases].map(keyOf);
  const byPath = groupBy(articles, ({ summary }) => endsOf(pathIn(summary)).slice(0, 1));
  const byEnd = groupBy(articles, ({ summary }) => endsOf(pathIn(summary)).slice(1));
  const byTitle = groupBy(articles, titlesOf);
  // A moved file is looked for under a title with a qualifier too, if it has kept its name.
  const withName = (title: string, path = ''): string =>
    `${title.replace(/ \([^()]*\)$/, '')}\n${endsOf(path).at(-1)}`;
  const paths = new Set(pages.map(({ file }) => pathIn(summaryFor(file))));
  const byTitleAndName = groupBy(
    articles.filter(({ summary }) => !paths.has(pathIn(summary))),
    (article) => titlesOf(article).map((title) => withName(title, pathIn(article.summary))),
  );

  return pages.flatMap((page) => {
    const [own = '', ...ends] = endsOf(pathIn(summaryFor(page.file)));
    const wanted = keyOf(page.wanted);
    const found = new Map<ImportedArticle, Candidate>();
    const add = (each: ImportedArticle[] | undefined, path?: Candidate['path']): void => {
      for (const article of each?.slice(0, MAX_CANDIDATES) ?? []) {
        const hasTitle =
          !path || titlesOf(article).some((title) => title === wanted || title.startsWith(`${wanted} (`));
        if (!found.has(article)) found.set(article, { page, article, path, hasTitle });
      }
    };
    add(byPath.get(own), 'same');
    // The folders above the root may spell the path that an import from higher up recorded.
    const fromAbove = endsOf(page.file.path.toString().normalize('NFC')).filter((end) =>
      end.endsWith(`/${own}`),
    );
    for (const path of fromAbove) add(byPath.get(path), 'same');
    add(byEnd.get(own), 'shifted');
    for (const end of ends) add(byPath.get(end), 'shifted');
    add(byTitle.get(wanted));
    add(byTitleAndName.get(withName(wanted, own)));
    for (const title of first?.titlesOf(page.file) ?? []) add(byTitle.get(keyOf(title))?.filter(isUnnamed));
    return [...found.values()];
  });
}

/** A path, and what remains of it as each leading folder goes. */
function endsOf(path: string | undefined): string[] {
  return path?.split('/').map((_, skipped, steps) => steps.slice(skipped).join('/')) ?? [];
}

function groupBy<T, Key>(values: T[], keysOf: (value: T) => Key[]): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const value of values)
    for (const key of keysOf(value)) (groups.get(key) ?? groups.set(key, []).get(key)!).push(value);
  return groups;
}

/** From 0 to 1, how much of its words the page shares with the nearest of the texts. */
async function likenessOf(page: Page, texts: string[]): Promise<number> {
  const markdown: string[] = [];
  for (const file of [page.file, ...page.partials])
    markdown.push(splitFrontMatter(await readText(file)).body);
  const inTitle = wordsOf(page.wanted);
  const own = new Set([...wordsOf(markdown.join('\n'))].filter((word) => !inTitle.has(word)));
  return Math.max(
    ...texts.map((text) => {
      const other = [...wordsOf(text)].filter((word) => !inTitle.has(word));
      const size = own.size + other.length;
      return size === 0 ? 1 : (2 * other.filter((word) => own.has(word)).length) / size;
    }),
  );
}

/** The words of Markdown or of a source, without those of tags, imports and the targets of links. */
function wordsOf(text: string): Set<string> {
  const shown = text.replace(/<[^<>]*>|\]\([^()]*\)|_\([^()|]*\||^import .*/gm, ' ');
  return new Set(shown.toLowerCase().match(/[\p{L}\p{N}]+/gu));
}
