// A dump's `setting` lines, which are checked as the settings' form would check them.
import { contentLine, isPicture } from '../../../file-content.js';
import { prepareFile } from '../../../files/prepare.js';
import { Refusal } from '../../../refusal.js';
import { fieldOf, parseSetting, PICTURES, TYPED_NAMES } from '../../../wiki/settings/fields.js';
import type { Item, SettingItem } from '../../items.js';
import { invalid, quoted } from '../remarks.js';
import { pieceOf } from './files.js';
import type { DumpRecord } from './record.js';

export function toSetting(record: DumpRecord): Item {
  const name = record.word('name', 100);
  if (PICTURES.some((each) => each === name))
    return { type: 'setting', name, value: '', bytes: record.text('base64') ? pieceOf(record) : null };
  const known = TYPED_NAMES.find((each) => fieldOf(each) === name);
  if (!known)
    return {
      type: 'skipped',
      subject: `the setting ${quoted(name)}`,
      reason: 'this version has no such setting',
    };
  return {
    type: 'setting',
    name,
    value: parseSetting(known, record.required('value', record.text('value'))),
    bytes: null,
  };
}

/** Gives the logo or the icon its value, from its bytes. `place` names the line. */
export async function describePicture(item: SettingItem, place: string): Promise<SettingItem> {
  if (!item.bytes) return item;
  const file = await prepareFile(Buffer.from(item.bytes)).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
  });
  if (!file || !isPicture(file.content))
    throw invalid(`${place}: the ${item.name} is damaged, or is no picture.`);
  return { ...item, value: contentLine(file.content), bytes: file.bytes };
}
