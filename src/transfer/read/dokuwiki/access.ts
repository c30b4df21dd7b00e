// DokuWiki's access rules. This wiki has none for single pages, so the report names the pages that lose theirs.
import { percentDecode, someOf } from '../../../text.js';
import type { RemarkItem } from '../../items.js';
import { type File, readText } from '../folder.js';
import { damaged, note } from '../remarks.js';
import type { Page } from './layout.js';

const RULES_FILE = 'conf/acl.auth.php';
/** A page or a namespace, and what the public may do there. At level 0 it may not read. */
const PUBLIC_RULE = /^[ \t]*([^#\s]+)[ \t]+@ALL[ \t]+(\d+)/gm;

export async function noteClosedPages(files: File[], pages: Page[]): Promise<RemarkItem[]> {
  const file = files.find(({ name }) => name === RULES_FILE);
  if (!file) return [];
  const levels = new Map<string, number>();
  try {
    for (const [, scope, level] of (await readText(file)).matchAll(PUBLIC_RULE))
      levels.set(percentDecode(scope!), Number(level));
  } catch (error) {
    return [damaged(file.name, error)];
  }
  const closed = new Map<string, string[]>();
  for (const { id } of pages) {
    const scope = scopesOf(id).find((each) => levels.has(each)) ?? '*';
    if (levels.get(scope)) continue;
    if (!closed.has(scope)) closed.set(scope, []);
    closed.get(scope)!.push(id);
  }
  return [...closed].map(([scope, ids]) =>
    note(
      someOf(ids),
      `${RULES_FILE} keeps the public out of "${scope}". Here, any reader of the wiki sees it.`,
    ),
  );
}

/** What a rule for the page can name. The first that has a rule decides. */
function scopesOf(id: string): string[] {
  const steps = id.split(':');
  return [id, ...steps.map((_, depth) => [...steps.slice(0, depth), '*'].join(':')).reverse()];
}
