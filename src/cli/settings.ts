import { isIP } from 'node:net';
import { InvalidArgumentError, Option } from 'commander';
import { isLoopback, type MailSettings } from '../mailer.js';
import { normalizeTitle, titleFault } from '../markup/title.js';
import type { OidcSettings } from '../oidc.js';
import { Refusal } from '../refusal.js';
import { DEFAULT_HYPERSPEC } from '../urls.js';
import { CHOICES, DEFAULTS, type Settings } from '../wiki/settings/fields.js';

export interface StoreSettings {
  data: string;
  database?: string;
}

export interface DisplaySettings extends Partial<Pick<Settings, 'name' | 'description'>> {
  hyperspecUrl: string;
}

export interface MailFlags {
  smtpUrl?: string;
  mailFrom?: string;
}

export interface OidcFlags {
  oidcIssuer?: string;
  oidcClientId?: string;
  oidcClientSecret?: string;
  oidcLabel?: string;
}

export interface ServeSettings
  extends
    StoreSettings,
    DisplaySettings,
    MailFlags,
    OidcFlags,
    Partial<Pick<Settings, keyof typeof CHOICES>> {
  host: string;
  port: number;
  baseUrl?: URL;
  trustProxy: string[];
  uploadLimit: number;
  captcha: 'on' | 'off';
  rateLimit: 'on' | 'off';
  logLevel: string;
}

/** Every setting is a flag and an environment variable: `--base-url` is also `CLIKI_BASE_URL`. */
function setting(flag: string, description: string): Option {
  const option = new Option(flag, description);
  return option.env(`CLIKI_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

function choice(flag: string, description: string, choices: [string, ...string[]]): Option {
  return setting(flag, description).choices(choices).default(choices[0]);
}

/** A flag that fixes one of the wiki's own settings. It has no default, since without it the administrators choose. */
function fixing(flag: string, description: string, name: keyof Settings): Option {
  const option = setting(
    flag,
    `${description} (default: as in the wiki's settings, at first "${DEFAULTS[name]}")`,
  );
  return name in CHOICES ? option.choices(CHOICES[name as keyof typeof CHOICES]) : option;
}

function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('It must be a number from 0 to 65535.');
  return Number(text);
}

function mebibytes(text: string): number {
  if (!/^\d+(?:\.\d+)?$/.test(text) || Number(text) === 0 || Number(text) > 1_000)
    throw new InvalidArgumentError('It must be a number of MiB, above 0 and at most 1000, without a unit.');
  return Number(text);
}

function folder(text: string): string {
  if (text === '' || /^\w{2,}:\/\//.test(text))
    throw new InvalidArgumentError('It must be a folder. A postgres:// URL goes in --database.');
  return text;
}

/** Parses --host. An empty one is refused, since Node would listen on every address. */
function host(text: string): string {
  const address = text.replace(/^\[(.*)\]$/, '$1');
  if (!isIP(address) && !/^[\w.-]+$/.test(address))
    throw new InvalidArgumentError('It must be an address or a host name, without a port.');
  return address;
}

function wikiName(text: string): string {
  const name = normalizeTitle(text);
  const fault = titleFault(name);
  if (fault) throw new InvalidArgumentError(`It is also the title of the About article. ${fault}`);
  return name;
}

/** Parses a URL, and ends its path with a slash. */
function folderUrl(text: string): URL {
  const url = URL.parse(text);
  const hasExtras = url?.search || url?.hash || url?.username;
  if (!url || !/^https?:$/.test(url.protocol) || hasExtras || /\/\/|;/.test(url.pathname)) {
    throw new InvalidArgumentError(
      'It must be an http:// or https:// URL without a query, such as https://example.org/wiki/.',
    );
  }
  return new URL(url.origin + url.pathname.replace(/\/?$/, '/'));
}

function proxies(text: string): string[] {
  const list = text.split(/[\s,]+/).filter(Boolean);
  for (const entry of list) {
    const [, address = '', bits = '1'] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
    if (!isIP(address) || Number(bits) < 1 || Number(bits) > (isIP(address) === 4 ? 32 : 128)) {
      throw new InvalidArgumentError('It must list addresses or CIDR ranges, with commas between them.');
    }
  }
  return list;
}

export const storeOptions = (): Option[] => [
  setting('--data <folder>', "the folder for the database and the wiki's own files")
    .argParser(folder)
    .default('./data'),
  setting('--database <url>', 'a postgres:// URL, instead of SQLite in the data folder'),
];

export const hyperspecOption = (): Option =>
  setting('--hyperspec-url <url>', "the root of the HyperSpec's copy to link to")
    .argParser((text) => folderUrl(text).href)
    .default(DEFAULT_HYPERSPEC);

export const displayOptions = (): Option[] => [
  fixing('--name <name>', "the wiki's name", 'name').argParser(wikiName),
  fixing('--description <text>', 'a few words beside the name', 'description'),
  fixing('--anonymous-authors <name>', 'what the public sees of an anonymous editor', 'anonymousAuthors'),
  hyperspecOption(),
];

export const mailOptions = (): Option[] => [
  setting('--smtp-url <url>', "the mail server's smtp:// or smtps:// URL"),
  setting('--mail-from <address>', "the sender of the wiki's mails"),
];

export const serveOptions = (): Option[] => [
  ...storeOptions(),
  setting('--host <address>', 'the address to listen on').argParser(host).default('127.0.0.1'),
  setting('--port <number>', 'the port to listen on').argParser(port).default(3000),
  setting('--base-url <url>', "the wiki's public address, which may have a path").argParser(folderUrl),
  setting('--trust-proxy <addresses>', 'proxies whose X-Forwarded-For is believed')
    .argParser(proxies)
    .default([], 'none'),
  ...displayOptions(),
  fixing('--read-policy <who>', 'who may read', 'readPolicy'),
  fixing('--edit-policy <who>', 'who may edit', 'editPolicy'),
  fixing('--upload-policy <who>', 'who of those may upload files', 'uploadPolicy'),
  setting('--upload-limit <MiB>', 'the size of the largest upload').argParser(mebibytes).default(20),
  fixing('--registration <state>', 'whether visitors can make accounts', 'registration'),
  setting('--oidc-issuer <url>', "the OpenID Connect provider's issuer, for single sign-on"),
  setting('--oidc-client-id <id>', "the wiki's id at that provider"),
  setting('--oidc-client-secret <secret>', "the wiki's secret at that provider"),
  setting('--oidc-label <name>', 'the name of the provider on its button (default: "single sign-on")'),
  fixing('--oidc-registration <state>', 'whether a first sign-on makes an account', 'oidcRegistration'),
  choice('--captcha <state>', 'questions and traps for bots', ['on', 'off']),
  choice('--rate-limit <state>', 'limits on saves, logins, searches and the like', ['on', 'off']),
  ...mailOptions(),
  choice('--log-level <level>', '"warn" logs no requests', [
    'info',
    'trace',
    'debug',
    'warn',
    'error',
    'fatal',
    'silent',
  ]),
];

/** Checks a URL that may hold a password, which Commander's own error would print. */
export function assertSecretUrl(flag: string, text: string | undefined, schemes: string[]): void {
  if (text === undefined) return;
  // PostgreSQL's URLs may have a user and no host, as in postgres://user@/db?host=/run/postgresql.
  const url = URL.parse(text.replace(/^(postgres(?:ql)?:\/\/[^/?#]*@)\//, '$1localhost/'));
  // A bare "/", "?" or "#" in the password ends the host, and the rest would be printed as the path.
  const spills = url && `${url.pathname || url.search}${url.hash}`.includes('@');
  if (url && !spills && schemes.includes(url.protocol.slice(0, -1))) return;
  const example = `${schemes[0]}://user:password@host:port/`;
  throw new Refusal(
    'invalid',
    `${flag} must be a URL such as ${example}, with special characters in the password percent-encoded.`,
  );
}

/** Checks the flags for mail. Without a server, the wiki sends none. */
export function mailSettings({ smtpUrl, mailFrom }: MailFlags): MailSettings | undefined {
  assertSecretUrl('--smtp-url', smtpUrl, ['smtp', 'smtps']);
  if (smtpUrl && !mailFrom)
    throw new Refusal('invalid', '--smtp-url needs --mail-from, the address that mails are sent from.');
  if (mailFrom && !/^[^\r\n]*\S@\S[^\r\n]*$/.test(mailFrom))
    throw new Refusal('invalid', '--mail-from must be an e-mail address.');
  return smtpUrl && mailFrom ? { url: smtpUrl, from: mailFrom } : undefined;
}

/** Checks the flags for single sign-on. No message repeats a value, since the secret may be in the wrong flag. */
export function oidcSettings(flags: OidcFlags): OidcSettings | undefined {
  const { oidcIssuer: issuer, oidcClientId: clientId, oidcClientSecret: clientSecret, oidcLabel } = flags;
  if (!issuer && !clientId && !clientSecret) return undefined;
  if (!issuer || !clientId || !clientSecret) {
    const missing = !issuer ? 'issuer' : !clientId ? 'client-id' : 'client-secret';
    throw new Refusal('invalid', `Single sign-on also needs --oidc-${missing}.`);
  }
  const url = URL.parse(issuer);
  const isSafe = url?.protocol === 'https:' || (url?.protocol === 'http:' && isLoopback(url.hostname));
  if (!url || !isSafe || url.search || url.hash || url.username || url.password)
    throw new Refusal(
      'invalid',
      '--oidc-issuer must be an https:// URL without a query, or an http:// one on a loopback address.',
    );
  // Given the metadata's own address, the library would not check that it is this issuer's.
  if (url.pathname.includes('/.well-known/'))
    throw new Refusal(
      'invalid',
      '--oidc-issuer must be the issuer itself, without /.well-known/openid-configuration.',
    );
  return { issuer, clientId, clientSecret, label: oidcLabel?.trim() || 'single sign-on' };
}
