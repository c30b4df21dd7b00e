// The settings that administrators choose: their defaults, their words, and the values that each can have.
import { MAX_TITLE_LENGTH, normalizeTitle, titleFault, visiblePart } from '../../markup/title.js';
import { Refusal } from '../../refusal.js';
import { isLongerThan } from '../../text.js';

export const CHOICES = {
  readPolicy: ['anyone', 'accounts'],
  editPolicy: ['anyone', 'accounts', 'nobody'],
  uploadPolicy: ['accounts', 'anyone', 'moderators', 'nobody'],
  registration: ['open', 'closed'],
  /** Whether a first sign-on through OpenID Connect makes an account. */
  oidcRegistration: ['closed', 'open'],
  anonymousAuthors: ['address', 'pseudonym'],
} as const;

export const PICTURES = ['logo', 'icon'] as const;
export type PictureName = (typeof PICTURES)[number];

/** Those whose address need not be typed. */
export const LICENCES: Record<string, string> = {
  'CC BY-SA 4.0': 'https://creativecommons.org/licenses/by-sa/4.0/',
  'CC BY 4.0': 'https://creativecommons.org/licenses/by/4.0/',
  'CC BY-NC-SA 4.0': 'https://creativecommons.org/licenses/by-nc-sa/4.0/',
  'CC0 1.0': 'https://creativecommons.org/publicdomain/zero/1.0/',
  'GNU FDL 1.3': 'https://www.gnu.org/licenses/fdl-1.3.html',
  MIT: 'https://opensource.org/license/mit',
};

/** An empty text means none. */
export type Settings = { -readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] } & {
  name: string;
  description: string;
  /** The title of the article that the About link leads to. */
  about: string;
  /** `logo` and `icon` are the lines of `file-content.ts`. */
  logo: string;
  icon: string;
  /** Such as `#1b5c8a`. */
  accent: string;
  /** The language of the articles, as a BCP 47 tag. */
  language: string;
  /** `navigation` and `footer` are markup. */
  navigation: string;
  footer: string;
  licence: string;
  licenceUrl: string;
};

export type SettingName = keyof Settings;
export type TypedName = Exclude<SettingName, PictureName>;

export const DEFAULTS: Settings = {
  name: 'CLiki',
  description: 'the common lisp wiki',
  about: '',
  logo: '',
  icon: '',
  accent: '#1b5c8a',
  language: 'en',
  navigation: '',
  footer: '',
  licence: '',
  licenceUrl: '',
  readPolicy: 'anyone',
  editPolicy: 'anyone',
  uploadPolicy: 'accounts',
  registration: 'open',
  oidcRegistration: 'closed',
  anonymousAuthors: 'address',
};

/** The defaults that differ on a private wiki. */
export const PRIVATE_DEFAULTS: Partial<Settings> = { editPolicy: 'accounts', registration: 'closed' };

/** The settings that, when `open`, give an account to somebody who was not invited. */
export const REGISTRATIONS = ['registration', 'oidcRegistration'] as const;

/** For messages and the moderation log. */
export const SETTING_WORDS: Record<SettingName, string> = {
  name: 'name',
  description: 'description',
  about: 'About article',
  logo: 'logo',
  icon: 'icon',
  accent: 'accent colour',
  language: 'language',
  navigation: 'navigation',
  footer: 'footer',
  licence: 'licence',
  licenceUrl: "licence's address",
  readPolicy: 'read policy',
  editPolicy: 'edit policy',
  uploadPolicy: 'upload policy',
  registration: 'registration',
  oidcRegistration: 'registration by sign-on',
  anonymousAuthors: 'name of anonymous authors',
};

/** Both are on every page, and short enough to compile without a thread. */
const MAX_MARKUP_LENGTH = 4_000;

/** Returns the value as it is stored, or says what it must be. */
type Parser = (typed: string) => string | { must: string };

const line =
  (most: number): Parser =>
  (typed) => {
    if (isLongerThan(typed, most)) return { must: `have at most ${most} characters` };
    const text = typed.replace(/\s+/g, ' ');
    return /\p{Cc}/u.test(text) ? { must: 'hold no control characters' } : text;
  };

const markup: Parser = (typed) => {
  const source = typed.replace(/\r\n?/g, '\n');
  return isLongerThan(source, MAX_MARKUP_LENGTH)
    ? { must: `have at most ${MAX_MARKUP_LENGTH} characters` }
    : source;
};

const oneOf =
  (values: readonly string[]): Parser =>
  (typed) =>
    values.includes(typed) ? typed : { must: `be one of: ${values.join(', ')}` };

const PARSERS: Record<TypedName, Parser> = {
  name: (typed) =>
    visiblePart(normalizeTitle(typed)) === ''
      ? { must: 'not be empty' }
      : line(MAX_TITLE_LENGTH)(normalizeTitle(typed)),
  description: line(300),
  about(typed) {
    const title = normalizeTitle(typed);
    const fault = title && titleFault(title);
    return fault ? { must: `be a title. ${fault.slice(0, -1)}` } : title;
  },
  accent(typed) {
    const [, digits] = /^#?([\da-f]{3}|[\da-f]{6})$/.exec(typed.toLowerCase()) ?? [];
    if (!digits) return typed === '' ? DEFAULTS.accent : { must: `be a colour such as ${DEFAULTS.accent}` };
    return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`;
  },
  language(typed) {
    const must = 'be a code such as en, de or pt-BR';
    // "German" is well formed as a tag, and means nothing.
    if (!/^[a-z]{2,3}(?:[-_][\w-]{1,30})?$/i.test(typed)) return typed === '' ? DEFAULTS.language : { must };
    try {
      return new Intl.Locale(typed.replaceAll('_', '-')).toString();
    } catch {
      return { must };
    }
  },
  navigation: markup,
  footer: markup,
  licence: line(200),
  licenceUrl(typed) {
    const url = /^https?:\/\//i.test(typed) && typed.length <= 500 && URL.parse(typed);
    return typed === ''
      ? ''
      : url
        ? url.href
        : { must: 'be an http:// or https:// URL of at most 500 characters' };
  },
  readPolicy: oneOf(CHOICES.readPolicy),
  editPolicy: oneOf(CHOICES.editPolicy),
  uploadPolicy: oneOf(CHOICES.uploadPolicy),
  registration: oneOf(CHOICES.registration),
  oidcRegistration: oneOf(CHOICES.oidcRegistration),
  anonymousAuthors: oneOf(CHOICES.anonymousAuthors),
};

export const TYPED_NAMES = Object.keys(PARSERS) as TypedName[];

export function parseSetting(name: TypedName, typed: string): string {
  const value = PARSERS[name](typed.trim());
  if (typeof value === 'string') return value;
  throw new Refusal('invalid', `The ${SETTING_WORDS[name]} must ${value.must}.`);
}

/** A setting's name in the form, in a flag and in a dump: `editPolicy` is `edit-policy`. */
export function fieldOf(name: SettingName): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** The address of the licence: the one that was typed, or else a known licence's own. */
export function licenceUrlOf({ licence, licenceUrl }: Settings): string | undefined {
  return licenceUrl || (Object.hasOwn(LICENCES, licence) ? LICENCES[licence] : undefined);
}
