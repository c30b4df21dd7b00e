import { FRONT_PAGE, normalizeTitle, titleFault, titleKey } from '../../../markup/title.js';
import type { ImportedArticle } from '../../../store/imported.js';
import type { Item } from '../../items.js';
import { note } from '../remarks.js';
import { frontPageAliases, settleTitles, type TitleClaim } from '../titles.js';
import { pathIn } from './origins.js';
import type { Page } from './pages.js';

/** Settles each page's title and aliases. A page that has an article keeps it, and no other page can take that title. */
export function giveTitles(
  pages: Page[],
  mainPage: Page | undefined,
  articles: ImportedArticle[],
  origins: Map<Page, ImportedArticle>,
): Item[] {
  const held = new Map<string, TitleClaim>();
  for (const { title, aliases, summary } of articles) {
    const subject = pathIn(summary) ? `The article from ${pathIn(summary)}` : 'An article from elsewhere';
    for (const each of [title, ...aliases]) held.set(titleKey(each), { subject, title: each });
  }
  for (const [page, { title, firstTitle, aliases }] of origins) {
    page.title = title;
    // If links followed a rename, every page with one would count as changed, and lose what was edited here.
    if (firstTitle !== null && aliases.includes(firstTitle)) page.linkedAs = firstTitle;
  }

  const fresh = pages.filter((page) => !origins.has(page));
  if (mainPage && titleKey(mainPage.wanted) === FRONT_PAGE) mainPage.qualifier = 'main page';
  const claims = [
    ...held.values(),
    ...fresh.filter((page) => page === mainPage),
    ...fresh.filter((page) => page !== mainPage),
  ];
  const remarks: Item[] = settleTitles(claims, held.has(FRONT_PAGE) ? undefined : mainPage);

  const taken = new Set([FRONT_PAGE, ...claims.map(({ title }) => titleKey(title))]);
  const claim = (alias: string): boolean =>
    !titleFault(alias) && !taken.has(titleKey(alias)) && Boolean(taken.add(titleKey(alias)));
  for (const page of pages) {
    const wanted = normalizeTitle(page.wanted);
    page.newAliases = page.aliases.map(normalizeTitle).filter(claim);
    if (page === mainPage) page.newAliases.push(...frontPageAliases(page));
    if (!origins.has(page) || !claim(wanted)) continue;
    page.newAliases.push(wanted);
    remarks.push(
      note(page.subject, `Its article keeps the title "${page.title}", and "${wanted}" leads there too.`),
    );
  }
  return remarks;
}
