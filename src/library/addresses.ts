// Turns the library's options into the addresses that slots are filled with.
import type { Addresses } from '../markup/document.js';
import { cleanUrl } from '../markup/sanitize/urls.js';
import { LINK_SCHEMES, WEB_SCHEMES } from '../markup/sanitize/whitelist.js';
import { quote } from '../markup/warnings.js';
import { DEFAULT_HYPERSPEC, Urls } from '../urls.js';
import { wrongType } from './checks.js';

interface AddressOptions {
  href?: (title: string, exists: boolean) => unknown;
  root?: string;
  hyperspecRoot?: string;
}

export function addressesFrom({
  href,
  root = '/',
  hyperspecRoot = DEFAULT_HYPERSPEC,
}: AddressOptions): Addresses {
  const urls = new Urls({
    origin: '',
    basePath: parseRoot(root, 'root'),
    hyperspec: `${parseRoot(hyperspecRoot, 'hyperspecRoot')}/`,
  });
  return {
    article: (title, exists) => (href ? safeAddress(href(title, exists)) : urls.article(title)),
    local: (path) => urls.local(path),
    file: (title, version, width) => urls.file(title, version, width),
    hyperspec: (page) => urls.hyperspec(page),
    upload: () => undefined,
    // Where titles lead elsewhere, there may be no wiki to list the rest of a topic.
    topic: (title) => (href ? undefined : urls.topic(title)),
  };
}

/** The root without its last slash. */
function parseRoot(root: string, option: string): string {
  const base = root.replace(/\/+$/, '');
  // After "https:" or a backslash, an author's path would name the host.
  if (cleanUrl(base, WEB_SCHEMES) !== undefined && !/[?#\\\s]|^https?:(?!\/\/)/i.test(base)) return base;
  throw new TypeError(
    `The option ${option} must be a path, or an http:// or https:// URL, without a query or spaces. It is ${quote(root)}.`,
  );
}

/** A forbidden scheme is no error, since an author's title may have supplied it. */
function safeAddress(address: unknown): string | undefined {
  if (address === null || address === undefined) return undefined;
  if (typeof address !== 'string') throw wrongType('The result of the option href', 'a string', address);
  return cleanUrl(address, LINK_SCHEMES) === undefined ? undefined : address;
}
