// What MediaWiki's pages and files are called here, unless that name is taken or refused.
import { FILE_PREFIX } from '../../../file-content.js';
import { normalizeTitle, titleKey } from '../../../markup/title.js';
import { encodePath } from '../../../text.js';
import { usableName } from '../files.js';
import { NAMESPACE } from './wikitext/site.js';
import type { Title } from './wikitext/titles.js';

/** A category is the topic of its name. Other pages keep their prefixes. */
export function wantedTitle({ title, name, namespace }: Title): string {
  return normalizeTitle(namespace === NAMESPACE.category ? name : title);
}

/** Pages of one group want the same title. */
export function groupOf(page: Title): string {
  return titleKey(wantedTitle(page));
}

/** A file keeps the name that it has on MediaWiki's disk. */
export function storedName(name: string): string {
  return name.replaceAll(' ', '_');
}

export function plainAddress(name: string): string {
  return FILE_PREFIX + encodePath(usableName(storedName(name)));
}
