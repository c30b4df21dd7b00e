// Twins are articles such as "İzmir" and "izmir", which a database or dump of schema 5 or earlier holds apart.
import { MAX_TITLE_LENGTH, titleKey } from '../../markup/title.js';

export interface Holder {
  /** The `dottedKey` of its title. */
  key: string;
  title: string;
  live: boolean | number;
}

export interface Retitling {
  from: string;
  to: string;
  /** The title of the twin that stays. */
  twin: string;
}

/**
 * Chooses numbered titles for all but one of each set of twins, and returns them by dotted key. A live article stays
 * before a deleted one, and then one without an İ. `dotted` are the articles whose two keys differ.
 */
export async function retitleTwins(
  dotted: Holder[],
  find: (key: string) => Promise<Holder | undefined> | Holder | undefined,
): Promise<Map<string, Retitling>> {
  const sets = new Map<string, Holder[]>();
  for (const holder of dotted.toSorted((a, b) => (a.key < b.key ? -1 : 1))) {
    const key = titleKey(holder.title);
    sets.set(key, [...(sets.get(key) ?? []), holder]);
  }
  const taken = new Set(sets.keys());
  const retitlings = new Map<string, Retitling>();
  for (const [key, set] of sets) {
    const plain = await find(key);
    if (plain?.key === key) set.unshift(plain);
    const staying = set.find(({ live }) => live) ?? set[0]!;
    let count = 1;
    for (const holder of set.filter((other) => other !== staying)) {
      let to;
      do to = numbered(holder.title, ++count);
      while (taken.has(titleKey(to)) || (await find(titleKey(to))));
      taken.add(titleKey(to));
      retitlings.set(holder.key, { from: holder.title, to, twin: staying.title });
    }
  }
  return retitlings;
}

function numbered(title: string, count: number): string {
  const suffix = ` (${count})`;
  return (
    [...title]
      .slice(0, MAX_TITLE_LENGTH - suffix.length)
      .join('')
      .trim() + suffix
  );
}

export function describeRetitling({ from, to, twin }: Retitling): string {
  return `"${from}" and "${twin}" are one title, so the first article is kept as "${to}".`;
}
