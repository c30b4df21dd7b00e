import type { Db } from '../../store/db.js';
import { storedSettings } from '../../store/settings.js';
import { DEFAULTS, fieldOf, PRIVATE_DEFAULTS, type SettingName, type Settings } from './fields.js';

const NAMES = Object.keys(DEFAULTS) as SettingName[];

/** The settings in force. Those that the operator has `fixed` win over the stored ones, and those over the defaults. */
export async function loadSettings(db: Db, fixed: Partial<Settings>): Promise<Settings> {
  const stored = new Map((await storedSettings(db)).map(({ name, value }) => [name, value]));
  const chosen = (name: SettingName): string | undefined => fixed[name] ?? stored.get(fieldOf(name));
  const defaults = chosen('readPolicy') === 'accounts' ? { ...DEFAULTS, ...PRIVATE_DEFAULTS } : DEFAULTS;
  return Object.fromEntries(NAMES.map((name) => [name, chosen(name) ?? defaults[name]])) as Settings;
}
