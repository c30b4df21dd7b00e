import { normalizeTitle, titleFault, titleKey } from '../../markup/title.js';
import type { RemarkItem } from '../items.js';
import { cutTo, quoted } from './limits.js';
import { note } from './remarks.js';

export interface Claim {
  /** The file that holds the article. */
  subject: string;
  /** As found. `settleTitles` replaces it. */
  title: string;
  /** Tells the article from another of the same title better than a number does. */
  qualifier?: string;
}

/** Leaves room for what tells two titles apart. */
const STEM_LENGTH = 150;

/** Gives each claim a title of its own that the wiki accepts. Of two with one title, the first keeps it. */
export function settleTitles(claims: Claim[]): RemarkItem[] {
  const holders = new Map<string, Claim>();
  const unsettled: { claim: Claim; cause: string }[] = [];
  for (const claim of claims) {
    const title = normalizeTitle(claim.title);
    const holder = holders.get(titleKey(title));
    const cause = titleFault(title) ?? (holder && `${holder.subject} has the same title.`);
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

function freeTitle(claim: Claim, isFree: (title: string) => boolean): string {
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
