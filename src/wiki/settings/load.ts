import type { Db } from '../../store/db.js';
import { storedSettings } from '../../store/settings.js';
import { DEFAULTS, fieldOf, type SettingName, type Settings } from './fields.js';

const NAMES = Object.keys(DEFAULTS) as SettingName[];

/** The settings in force. Those that the operator has `fixed` win over the stored ones, and those over the defaults. */
export async function loadSettings(db: Db, fixed: Partial<Settings>): Promise<Settings> {
  const stored = new Map((await storedSettings(db)).map(({ name, value }) => [name, value]));
  const entries = NAMES.map((name) => [name, fixed[name] ?? stored.get(fieldOf(name)) ?? DEFAULTS[name]]);
  return Object.fromEntries(entries) as Settings;
}
