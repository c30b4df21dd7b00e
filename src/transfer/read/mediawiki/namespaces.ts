// What a wiki calls its namespaces, and which of them hold no articles.
import { NAMESPACE, type Site } from './wikitext/site.js';
import type { PageHead, SiteInfo } from './xml.js';

export const [USERS, MESSAGES] = [2, 8];
const MODULES = 828;
const [GADGETS, GADGET_DEFINITIONS] = [2300, 2302];

/** Every wiki knows these names, whatever its language. They are those of -2 to 15. */
const ENGLISH =
  'Media,Special,,Talk,User,User talk,Project,Project talk,File,File talk,MediaWiki,MediaWiki talk,Template,Template talk,Help,Help talk,Category,Category talk';

/** An export does not list the other names of a namespace, and older pages show their pictures by these. */
const OTHER_NAMES_FOR_FILES =
  'image bild imagem ficheiro arquivo imagen imatge immagine afbeelding grafika kuva kép obrázok slika bilde billede imagine resim gambar hình изображение зображення картинка εικόνα תמונה صورة تصویر 画像 图像 圖像 文件 档案 檔案 그림';

/** Where a language has a feminine name for the users' namespace, the signatures of women link by that. */
const FEMININE_NAMES = new Map(
  Object.entries({
    Benutzer: 'Benutzerin',
    Utilisateur: 'Utilisatrice',
    Usuario: 'Usuaria',
    Usuário: 'Usuária',
    Użytkownik: 'Użytkowniczka',
    Участник: 'Участница',
  }),
);

/** An export without `<siteinfo>` is taken to be in English. */
export function siteOf(info?: SiteInfo): Site {
  const english = ENGLISH.split(',').flatMap((name, i): [number, string][] => (name ? [[i - 2, name]] : []));
  const site: Site = {
    namespaces: new Map(OTHER_NAMES_FOR_FILES.split(' ').map((name) => [name, NAMESPACE.file])),
    names: new Map(),
    templates: new Map(),
    firstLetter: info?.firstLetter ?? true,
  };
  site.namespaces.set('image talk', NAMESPACE.file + 1);
  if (info?.names.has(MODULES)) site.namespaces.set('module', MODULES);
  for (const [number, name] of [...english, ...(info?.names ?? [])]) {
    site.namespaces.set(name.toLowerCase(), number);
    site.names.set(number, name);
  }
  const users = site.names.get(USERS)!;
  const feminine = FEMININE_NAMES.get(users)?.toLowerCase();
  for (const number of feminine ? [USERS, USERS + 1] : []) {
    const name = site.names.get(number)!.toLowerCase();
    site.namespaces.set(name.replace(users.toLowerCase(), feminine!), number);
  }
  return site;
}

/** Learns from a page's number what its prefix means: a name that `<siteinfo>` lacks, or no namespace at all. */
export function learnPrefix(site: Site, { title, namespace }: PageHead): void {
  const colon = title.indexOf(':');
  if (colon <= 0 || namespace === undefined) return;
  const prefix = title.slice(0, colon);
  const known = site.namespaces.get(prefix.toLowerCase());
  if (namespace !== NAMESPACE.main) {
    if (known === undefined) site.namespaces.set(prefix.toLowerCase(), namespace);
    if (!site.names.has(namespace)) site.names.set(namespace, prefix);
  } else if (known !== undefined && site.names.get(known) !== prefix) {
    site.namespaces.delete(prefix.toLowerCase());
  }
}

/** What the report calls the pages of a namespace that holds no articles. */
export function machineryIn(namespace: number): string | undefined {
  if (namespace === NAMESPACE.template) return 'template';
  if (namespace === MESSAGES) return 'interface message';
  if (namespace === MODULES) return 'module';
  if (namespace === GADGETS || namespace === GADGET_DEFINITIONS) return 'gadget';
  return namespace === NAMESPACE.special ? 'special page' : undefined;
}
