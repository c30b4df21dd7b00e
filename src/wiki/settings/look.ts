// The parts of every page that come from the settings.
import { type FileContent, parseContentLine } from '../../file-content.js';
import type { Warning } from '../../markup/document.js';
import { Refusal } from '../../refusal.js';
import { findSetting } from '../../store/settings.js';
import type { Roots } from '../../urls.js';
import { renderSource } from '../reading/articles.js';
import type { Wiki } from '../wiki.js';
import { DEFAULTS, licenceUrlOf, type PictureName, type Settings } from './fields.js';

export type Margins = Record<'navigation' | 'footer', { html: string; warnings: Warning[] }>;

/** What the settings add to a page. Each part is absent, or empty, on a wiki that has not chosen it. */
export interface Look {
  logo?: { url: string; width?: number; height?: number };
  icon?: { url: string };
  /** The address of the stylesheet for the accent colour. */
  accentCss?: string;
  /** `navigation` and `footer` are HTML. */
  navigation: string;
  footer: string;
  licence?: { name: string; url?: string };
}

/** Where a site has its own pictures and its stylesheet for the accent colour. */
export interface LookAddresses {
  picture: (name: PictureName, content: FileContent) => string;
  accent: (colour: string) => string;
}

export function lookOf(
  settings: Settings,
  html: Record<keyof Margins, string>,
  addresses: LookAddresses,
): Look {
  const picture = (name: PictureName): Look['logo'] => {
    const content = parseContentLine(settings[name]);
    return content && { url: addresses.picture(name, content), width: content.width, height: content.height };
  };
  // A heading's id belongs to the article.
  const withoutIds = (margin: string): string => margin.replace(/(<h\d[^>]*?) id="[^"]*"/g, '$1');
  const { accent } = settings;
  const licence = settings.licence || settings.licenceUrl;
  return {
    logo: picture('logo'),
    icon: picture('icon'),
    accentCss: accent === DEFAULTS.accent ? undefined : addresses.accent(accent),
    navigation: withoutIds(html.navigation),
    footer: withoutIds(html.footer),
    licence: licence ? { name: licence, url: licenceUrlOf(settings) } : undefined,
  };
}

/** What a private wiki shows to those whom it has not let in: its name and its look, and none of its words. */
export function forStrangers({ settings, look }: { settings: Settings; look: Look }): {
  settings: Settings;
  look: Look;
} {
  const noMargins = { navigation: '', footer: '' };
  return {
    settings: { ...settings, ...noMargins, description: '', about: '', licence: '', licenceUrl: '' },
    look: { ...look, ...noMargins, licence: undefined },
  };
}

/** The navigation and the footer, as they show at present. A wiki that has neither makes no query for them. */
export async function renderMargins(
  { store, settings }: Wiki,
  roots: Roots,
  tags: Set<string>,
): Promise<Margins> {
  const render = async (source: string): Promise<Margins['footer']> => {
    if (source === '') return { html: '', warnings: [] };
    const { html, warnings } = await renderSource(store, { tags }, source, roots);
    return { html, warnings };
  };
  return { navigation: await render(settings.navigation), footer: await render(settings.footer) };
}

/** Anybody may see the logo and the icon. */
export async function readPicture(
  { store }: Wiki,
  name: PictureName,
): Promise<{ content: FileContent; bytes: Uint8Array }> {
  const stored = await findSetting(store.read, name);
  const content = stored && parseContentLine(stored.value);
  if (!content || !stored.bytes) throw new Refusal('missing', `The wiki has no ${name} of its own.`);
  return { content, bytes: stored.bytes };
}
