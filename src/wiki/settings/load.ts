import { loadPseudonyms, type Pseudonyms } from '../../accounts/pseudonyms.js';
import type { Db } from '../../store/db.js';
import { storedSettings } from '../../store/settings.js';
import type { Store } from '../../store/store.js';
import { updateWikiRow, wikiRow } from '../../store/wiki-row.js';
import { DEFAULTS, fieldOf, PRIVATE_DEFAULTS, type SettingName, type Settings } from './fields.js';

const NAMES = Object.keys(DEFAULTS) as SettingName[];

/** The settings in force. Those that the operator has `fixed` win over the stored ones, and those over the defaults. */
export async function loadSettings(db: Db, fixed: Partial<Settings>): Promise<Settings> {
  const stored = new Map((await storedSettings(db)).map(({ name, value }) => [name, value]));
  const chosen = (name: SettingName): string | undefined => fixed[name] ?? stored.get(fieldOf(name));
  const defaults = chosen('readPolicy') === 'accounts' ? { ...DEFAULTS, ...PRIVATE_DEFAULTS } : DEFAULTS;
  return Object.fromEntries(NAMES.map((name) => [name, chosen(name) ?? defaults[name]])) as Settings;
}

/** Leaves word for `storedPseudonyms` of what a starting server has fixed. */
export async function recordFixed(store: Store, { anonymousAuthors }: Partial<Settings>): Promise<void> {
  const fixed = anonymousAuthors === 'pseudonym' ? 1 : 0;
  if ((await wikiRow(store.read)).pseudonyms_fixed !== fixed)
    await store.write((db) => updateWikiRow(db, { pseudonyms_fixed: fixed }));
}

/** For work that has only the database, such as an export. The stored setting or the server's flag turns them on, and `flags` win. */
export async function storedPseudonyms(
  db: Db,
  flags: Partial<Settings> = {},
): Promise<Pseudonyms | undefined> {
  const served = (await wikiRow(db)).pseudonyms_fixed ? 'pseudonym' : undefined;
  return loadPseudonyms(db, await loadSettings(db, { anonymousAuthors: flags.anonymousAuthors ?? served }));
}
