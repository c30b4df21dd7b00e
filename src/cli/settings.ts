import { isIP } from 'node:net';
import { InvalidArgumentError, Option } from 'commander';
import { normalizeTitle, titleFault } from '../markup/title.js';
import { Refusal } from '../refusal.js';

export interface StoreSettings {
  data: string;
  database?: string;
}

export interface LookSettings {
  name: string;
  description: string;
  hyperspecUrl: string;
}

export interface ServeSettings extends StoreSettings, LookSettings {
  host: string;
  port: number;
  baseUrl?: URL;
  trustProxy: string[];
  editPolicy: 'anyone' | 'accounts' | 'nobody';
  registration: 'open' | 'closed';
  captcha: 'on' | 'off';
  rateLimit: 'on' | 'off';
  smtpUrl?: string;
  mailFrom?: string;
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

function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('It must be a number from 0 to 65535.');
  return Number(text);
}

function folder(text: string): string {
  if (text === '' || /^\w{2,}:\/\//.test(text))
    throw new InvalidArgumentError('It must be a folder. A postgres:// URL goes in --database.');
  return text;
}

/** Node would take an empty one for every address. */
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

/** With a slash at its end. */
function folderUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (
    !url ||
    !/^https?:$/.test(url.protocol) ||
    url.search ||
    url.hash ||
    url.username ||
    /\/\/|;/.test(url.pathname)
  ) {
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
    .default('https://www.lispworks.com/documentation/HyperSpec/');

export const lookOptions = (): Option[] => [
  setting('--name <name>', "the wiki's name").argParser(wikiName).default('CLiki'),
  setting('--description <text>', 'a few words beside the name').default('the common lisp wiki'),
  hyperspecOption(),
];

export const serveOptions = (): Option[] => [
  ...storeOptions(),
  setting('--host <address>', 'the address to listen on').argParser(host).default('127.0.0.1'),
  setting('--port <number>', 'the port to listen on').argParser(port).default(3000),
  setting('--base-url <url>', "the wiki's public address, which may have a path").argParser(folderUrl),
  setting('--trust-proxy <addresses>', 'proxies whose X-Forwarded-For is believed')
    .argParser(proxies)
    .default([], 'none'),
  ...lookOptions(),
  choice('--edit-policy <who>', 'who may edit', ['anyone', 'accounts', 'nobody']),
  choice('--registration <state>', 'whether visitors can make accounts', ['open', 'closed']),
  choice('--captcha <state>', 'questions and traps for bots', ['on', 'off']),
  choice('--rate-limit <state>', 'limits on saves, logins, searches and the like', ['on', 'off']),
  setting('--smtp-url <url>', 'an smtp:// or smtps:// URL, for password reset links'),
  setting('--mail-from <address>', 'the sender of those mails'),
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

/** For a URL that may hold a password. Commander's own complaint would print it. */
export function assertSecretUrl(flag: string, text: string | undefined, schemes: string[]): void {
  if (text === undefined) return;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // A bare "/", "?" or "#" in the password ends the host, and the rest would be printed as the path.
  const spills = url && `${url.pathname || url.search}${url.hash}`.includes('@');
  if (url && !spills && schemes.includes(url.protocol.slice(0, -1))) return;
  const form = `${schemes[0]}://user:password@host:port/`;
  throw new Refusal(
    'invalid',
    `${flag} must be a URL such as ${form}, with special characters in the password percent-encoded.`,
  );
}
