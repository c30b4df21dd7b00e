// Where each of an export's redirects ends.
import type { Title } from './wikitext/titles.js';

export type Destination = Title & { section: string };

/**
 * Follows each redirect through those that it leads to. Both maps are by full title. The first section that a chain
 * names counts. Redirects that run in a circle, or into one, are missing from the result.
 */
export function followRedirects(redirects: Map<string, Destination>): Map<string, Destination> {
  const ends = new Map<string, Destination>();
  const seen = new Set<string>();
  for (const start of redirects.keys()) {
    const chain: string[] = [];
    for (let title = start; redirects.has(title) && !seen.has(title); title = redirects.get(title)!.title) {
      seen.add(title);
      chain.push(title);
    }
    for (const title of chain.reverse()) {
      const next = redirects.get(title)!;
      const end = redirects.has(next.title) ? ends.get(next.title) : next;
      if (end) ends.set(title, { ...end, section: next.section || end.section });
    }
  }
  return ends;
}
