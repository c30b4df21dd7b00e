import { contentLine, isPicture } from '../../file-content.js';
import { fitPicture } from '../../files/pictures.js';
import { type PreparedFile, prepareFile } from '../../files/prepare.js';
import { Refusal } from '../../refusal.js';
import { logAct } from '../../store/moderation-log.js';
import { storeSetting } from '../../store/settings.js';
import { planRenamingStarters } from '../maintenance/starters.js';
import { type Actor, authorize, authorName, writeAs } from '../permissions.js';
import { isPrivate, type Wiki } from '../wiki.js';
import {
  fieldOf,
  parseSetting,
  type PictureName,
  PICTURES,
  REGISTRATIONS,
  SETTING_WORDS,
  type SettingName,
  type Settings,
  TYPED_NAMES,
  type TypedName,
} from './fields.js';
import { loadSettings } from './load.js';

/** The pixels that each picture is shrunk to: enough for a screen of three times the usual density. */
const BOXES = {
  logo: { width: 480, height: 120, fit: 'inside' },
  icon: { width: 180, height: 180, fit: 'contain' },
} as const;
const MAX_DRAWING_BYTES = 256 * 1024;
/** The log shows the new value of the others. */
const TOO_LONG_TO_LOG: SettingName[] = ['navigation', 'footer', 'logo', 'icon'];

/** What is left out stays as it is. A picture of `null` is removed. */
export type SettingsChange = Partial<Record<TypedName, string> & Record<PictureName, Buffer | null>>;

/** Stores all the changes or none, and logs each. A setting that the operator has fixed is passed over. */
export async function changeSettings(wiki: Wiki, actor: Actor, change: SettingsChange): Promise<void> {
  await authorize(wiki, actor, 'administer');
  const values = new Map<SettingName, { value: string; bytes?: Buffer }>();
  for (const name of TYPED_NAMES) {
    const typed = change[name];
    if (typed !== undefined && wiki.fixed[name] === undefined)
      values.set(name, { value: parseSetting(name, typed) });
  }
  for (const [name, value] of Object.entries(impliedBy(wiki, values.get('readPolicy')?.value)) as [
    SettingName,
    string,
  ][])
    if (!values.has(name) && wiki.fixed[name] === undefined) values.set(name, { value });
  for (const name of PICTURES) {
    const given = change[name];
    const picture = given && (await preparePicture(name, given));
    if (given !== undefined)
      values.set(name, { value: picture ? contentLine(picture.content) : '', bytes: picture?.bytes });
  }
  const wikiName = values.get('name')?.value;
  const renameStarters =
    wikiName && wikiName !== wiki.settings.name
      ? await planRenamingStarters({
          ...wiki.settings,
          ...Object.fromEntries([...values].map(([name, { value }]) => [name, value])),
        })
      : undefined;

  await writeAs(wiki, actor, 'administer', async (db) => {
    for (const [name, { value, bytes }] of values) {
      // Read for each setting, because the read policy moves the defaults of those after it.
      if (value === (await loadSettings(db, wiki.fixed))[name]) continue;
      await storeSetting(db, fieldOf(name), value, bytes);
      const detail = value === '' ? 'none' : TOO_LONG_TO_LOG.includes(name) ? '' : value;
      await logAct(db, authorName(actor), 'set-setting', SETTING_WORDS[name], { detail });
    }
    await renameStarters?.(db, (await loadSettings(db, wiki.fixed)).about);
  });
}

/** What a new read policy does to the settings that were left alone. It never opens one of them. */
function impliedBy(wiki: Wiki, readPolicy: string | undefined): Partial<Settings> {
  if (readPolicy === undefined || readPolicy === wiki.settings.readPolicy) return {};
  // A registration that was opened for a public wiki must not let everybody into a private one.
  if (!isPrivate(wiki)) return Object.fromEntries(REGISTRATIONS.map((name) => [name, 'closed']));
  // The defaults of a public wiki would open these two, though the form has shown them closed.
  const { editPolicy, registration } = wiki.settings;
  return { editPolicy, registration };
}

async function preparePicture(name: PictureName, given: Buffer): Promise<PreparedFile> {
  const refuse = (reason: string): never => {
    throw new Refusal('invalid', `The ${name} cannot be used. ${reason}`);
  };
  const notPicture = 'It must be a PNG, JPEG, GIF, WebP, AVIF or SVG picture.';
  const file = await prepareFile(given).catch((error: unknown) => {
    if (error instanceof Refusal) refuse(error.kind === 'wrong-type' ? notPicture : error.message);
    throw error;
  });
  if (!isPicture(file.content)) refuse(notPicture);
  if (file.content.type !== 'image/svg+xml') return prepareFile(await fitPicture(file.bytes, BOXES[name]));
  return file.bytes.length <= MAX_DRAWING_BYTES
    ? file
    : refuse('A drawing can have at most 256 KiB. Save it as a PNG.');
}
