import { FRONT_PAGE, normalizeTitle, titleFault, titleKey } from '../../markup/title.js';
import type { RemarkItem } from '../items.js';
import { cutTo, note, quoted } from './remarks.js';

export interface TitleClaim {
  /** The file that holds the article. */
  subject: string;
  /** As found. `settleTitles` replaces it. */
  title: string;
  /** Tells the article from another of the same title better than a number does. */
  qualifier?: string;
}

/** Where a long title is cut, to leave room for a distinguishing suffix. */
const STEM_LENGTH = 150;

/** The alias by which `/` shows the old wiki's main page, for that page's latest revision. */
export function frontPageAliases({ title }: TitleClaim): string[] {
  return titleKey(title) === FRONT_PAGE ? [] : [FRONT_PAGE];
}

/**
 * Gives each claim a title of its own that the wiki accepts. Of two with one title, the first keeps it.
 * If one of them is the `mainPage`, no other can have the front page's title.
 */
export function settleTitles(claims: TitleClaim[], mainPage?: TitleClaim): RemarkItem[] {
  const holders = new Map<string, TitleClaim>(mainPage && [[FRONT_PAGE, mainPage]]);
  const unsettled: { claim: TitleClaim; cause: string }[] = [];
  for (const claim of claims) {
    const title = normalizeTitle(claim.title);
    const holder = holders.get(titleKey(title));
    const clash =
      holder &&
      holder !== claim &&
      (holder === mainPage && titleKey(title) === FRONT_PAGE
        ? `That title leads to the main page, ${holder.subject}.`
        : `${holder.subject} has the same title.`);
    const cause = titleFault(title) ?? clash;
    if (cause) {
      unsettled.push({ claim, cause });
    } else {
      claim.title = title;
      holders.set(titleKey(title), claim);
    }
  }
  return unsettled.map(({ claim, cause }) => {
    const wanted = claim.title;
    claim.title = freeTitle(claim, (title) => !titleFault(title) && !holders.has(titleKey(title)));
    holders.set(titleKey(claim.title), claim);
    return note(claim.subject, `${quoted(wanted)} came in as "${claim.title}". ${cause}`);
  });
}

function freeTitle(claim: TitleClaim, isFree: (title: string) => boolean): string {
  const near = withoutControls(claim.title).replace(/^(site|static)\//i, '$1: ') || 'Untitled';
  const stem = cutTo(near, STEM_LENGTH).trim();
  const qualifier = titleFault(stem) ? 'article' : cutTo(withoutControls(claim.qualifier ?? ''), 40).trim();
  const named = [cutTo(near, 200).trim(), ...(qualifier ? [`${stem} (${qualifier})`] : [])].find(isFree);
  if (named) return named;
  for (let count = 2; ; count += 1) {
    // Folding case can make other letters spell "site/", so a last resort has no slash.
    const title = `${titleFault(`${stem} (2)`) ? stem.replace('/', ' ') : stem} (${count})`;
    if (isFree(title)) return title;
  }
}

function withoutControls(text: string): string {
  return normalizeTitle(text.replace(/\p{Cc}/gu, ' '));
}
