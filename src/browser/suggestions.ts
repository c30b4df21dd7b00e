export type Kind = 'article' | 'topic' | 'hyperspec' | 'language';

/** The names that the server suggests. None if it cannot be asked: typing works without them. */
export async function suggestions(address: string, kind: Kind, query: string): Promise<string[]> {
  try {
    const response = await fetch(`${address}?${new URLSearchParams({ kind, query })}`);
    const [, names] = (await response.json()) as [string, string[]];
    return names;
  } catch {
    return [];
  }
}
