import { percentDecode } from '../../../text.js';
import type { Inventory, Page } from './inventory.js';
import { MESSAGES } from './namespaces.js';
import { fullTitle } from './wikitext/convert.js';

/** The page that `<base>` names. Where that is only the site's root, the wiki's own setting tells, or else the default. */
export function findMainPage(inventory: Inventory): Page | undefined {
  const { base, pages, site } = inventory;
  const named = titlesIn(base);
  const setting = pages.get(`${site.names.get(MESSAGES)}:Mainpage`);
  const fallback = (setting && inventory.latest(setting)?.text) ?? 'Main Page';
  return (named.length > 0 ? named : [fallback])
    .map((title) => pages.get(fullTitle(title, site).title))
    .find(Boolean);
}

/** A title may hold slashes, so each end of the path may be it. The longest comes first. */
function titlesIn(address: string): string[] {
  const [, path = '', query] = /^(?:\w*:?\/\/[^/?]*)?([^?]*)(?:\?(.*))?/s.exec(address)!;
  const title = new URLSearchParams(query).get('title');
  if (title) return [title];
  if (/(?:^|\/|\.php)$/.test(path)) return [];
  const steps = percentDecode(path).split('/').slice(0, 50);
  return steps.map((_, skipped) => steps.slice(skipped).join('/'));
}
