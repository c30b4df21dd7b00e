// The wiki's own look in a static site: its logo, icon, accent colour, navigation and footer.
import { accentCss } from '../../accent.js';
import { parseContentLine } from '../../file-content.js';
import { extensionOf } from '../../files/types.js';
import type { Compiled } from '../../jobs/analyse.js';
import { runJob } from '../../jobs/run.js';
import type { Db } from '../../store/db.js';
import { findSetting } from '../../store/settings.js';
import { PICTURES, type Settings } from '../../wiki/settings/fields.js';
import { type Look, type LookAddresses, lookOf } from '../../wiki/settings/look.js';
import { framed } from './site-files.js';
import { OWN_PREFIX, type SiteFolder } from './site-folder.js';

const ADDRESSES: LookAddresses = {
  picture: (name, { type }) => `${OWN_PREFIX}${name}.${extensionOf(type)}`,
  accent: () => `${OWN_PREFIX}accent.css`,
};

/** Writes the files that the look needs. */
export async function writeLook(
  db: Db,
  site: SiteFolder,
  settings: Settings,
  toHtml: (compiled: Compiled) => Promise<string>,
): Promise<Look> {
  for (const name of PICTURES) {
    const [content, bytes] = [parseContentLine(settings[name]), (await findSetting(db, name))?.bytes];
    if (!content || !bytes) continue;
    site.write(
      ADDRESSES.picture(name, content),
      content.type === 'image/svg+xml' ? framed(Buffer.from(bytes), content) : bytes,
    );
  }
  const margin = async (source: string): Promise<string> =>
    source && toHtml(await runJob('compileForPage', source));
  const look = lookOf(
    settings,
    { navigation: await margin(settings.navigation), footer: await margin(settings.footer) },
    ADDRESSES,
  );
  if (look.accentCss) site.write(look.accentCss, accentCss(settings.accent));
  return look;
}
