// The variables, such as {{PAGENAME}}, and the switches, such as __NOTOC__.
import { encodePath } from '../../../../text.js';
import type { Context } from './context.js';
import { addressOfPage } from './outside-links.js';
import { NAMESPACE, type Site } from './site.js';
import { formatTime } from './time.js';
import { fullTitle, type Title, titleIn } from './titles.js';

const OF_TITLE = new Map<string, (page: Title, site: Site) => string>(
  Object.entries({
    FULLPAGENAME: ({ title }) => title,
    PAGENAME: ({ name }) => name,
    BASEPAGENAME: ({ name }) => name.replace(/\/[^/]*$/, ''),
    ROOTPAGENAME: ({ name }) => name.split('/')[0]!,
    SUBPAGENAME: ({ name }) => name.split('/').at(-1)!,
    NAMESPACE: ({ namespace }, site) => site.names.get(namespace) ?? '',
    NAMESPACENUMBER: ({ namespace }) => String(namespace),
    // Each namespace has an even number, and that of its talk pages is the next.
    TALKSPACE: ({ namespace }, site) => site.names.get(namespace | 1) ?? '',
    SUBJECTSPACE: ({ namespace }, site) => site.names.get(namespace & ~1) ?? '',
    TALKPAGENAME: ({ namespace, name }, site) => titleIn(namespace | 1, name, site),
    SUBJECTPAGENAME: ({ namespace, name }, site) => titleIn(namespace & ~1, name, site),
    ARTICLEPAGENAME: ({ namespace, name }, site) => titleIn(namespace & ~1, name, site),
  } satisfies Record<string, (page: Title, site: Site) => string>),
);

/** The format of each variable that follows CURRENT, LOCAL or REVISION. */
const OF_TIME: Record<string, string> = {
  YEAR: 'Y',
  MONTH: 'm',
  MONTH1: 'n',
  MONTHNAME: 'F',
  MONTHABBREV: 'M',
  DAY: 'j',
  DAY2: 'd',
  DAYNAME: 'l',
  HOUR: 'H',
  TIME: 'H:i',
  TIMESTAMP: 'YmdHis',
};

/** A German wiki knows the variables by these names too. */
const ENGLISH_NAMES = new Map(
  Object.entries({
    SEITENNAME: 'PAGENAME',
    VOLLER_SEITENNAME: 'FULLPAGENAME',
    OBERSEITE: 'BASEPAGENAME',
    UNTERSEITE: 'SUBPAGENAME',
    NAMENSRAUM: 'NAMESPACE',
    DISKUSSIONSSEITE: 'TALKPAGENAME',
    PROJEKTNAME: 'SITENAME',
    SEITENTITEL: 'DISPLAYTITLE',
    SORTIERUNG: 'DEFAULTSORT',
    JETZIGES_JAHR: 'CURRENTYEAR',
    JETZIGER_MONAT: 'CURRENTMONTH',
    JETZIGER_TAG: 'CURRENTDAY',
  }),
);

const SWITCHES = new RegExp(
  `__(?:(?:NO|FORCE)?TOC|NOEDITSECTION|(?:NO)?NEWSECTIONLINK|NOGALLERY|HIDDENCAT|(?:NO)?INDEX|STATICREDIRECT|` +
    `DISAMBIG|EXPECTUNUSED[A-Z]+|NO(?:TITLE|CONTENT)CONVERT|NOCACHE|NOTITLE|NOFACTBOX|SHOWFACTBOX|NOGLOSSARY|` +
    `VERSTECKTE_KATEGORIE|WARTUNGSKATEGORIE|INHALTSVERZEICHNIS_ERZWINGEN|KEINE_?GALERIE|NICHT_INDEXIEREN|` +
    `(?:KEIN_?)?INHALTSVERZEICHNIS|ABSCHNITTE_NICHT_BEARBEITEN|(?:AUCUN)?SOMMAIRE|(?:SIN_|SEM|NO)?TDC|БЕЗ_ОГЛАВЛЕНИЯ)__ *`,
  'gi',
);

export function withoutSwitches(text: string): string {
  return text.replace(SWITCHES, '');
}

/** The variable's value, or undefined if there is none of that name. `argument` is what follows a colon. */
export function magicWord(typed: string, argument: string | undefined, context: Context): string | undefined {
  const { site, page, time } = context;
  const word = ENGLISH_NAMES.get(typed) ?? typed;
  if (argument !== undefined && /^(?:DISPLAYTITLE|DEFAULTSORT(?:KEY)?|SHORTDESC)$/.test(word)) return '';

  const ofTitle = OF_TITLE.get(word) ?? (word.endsWith('E') ? OF_TITLE.get(word.slice(0, -1)) : undefined);
  if (ofTitle) {
    const value = ofTitle(argument === undefined ? page : fullTitle(argument, site), site);
    // A title such as "*print-base*" starts no list.
    if (OF_TITLE.has(word)) return value.replace(/^[*:;]|'(?=')/g, (sign) => `&#${sign.charCodeAt(0)};`);
    return encodePath(value.replaceAll(' ', '_').toWellFormed()).replaceAll('%3A', ':');
  }
  if (argument !== undefined) return undefined;
  if (word === '!') return '|';
  if (word === '=') return '=';
  if (word === 'SITENAME') return site.names.get(NAMESPACE.project);
  if (word === 'SERVER') return addressOfPage('');
  if (word === 'SCRIPTPATH') return '';
  const format = OF_TIME[/^(?:CURRENT|LOCAL|REVISION)([A-Z\d]+)$/.exec(word)?.[1] ?? ''];
  return time && format ? formatTime(format, time) : undefined;
}
