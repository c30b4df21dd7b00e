// Which host an address leads to, spelled one way for all the ways in which a browser can be sent there.
import type { OutsideLink } from './document.js';

const MAX_HOST_LENGTH = 253;
/** The URL parser takes quadratic time over a long name that is not ASCII. No name this long can be looked up. */
const MAX_TYPED_LENGTH = 4 * MAX_HOST_LENGTH;
/** After a web scheme, a browser takes any number of slashes and backslashes, even none. */
const ADDRESS = /^(?:(?:https?|ftp):[/\\]*|(?:[a-z]+:)?\/\/)([^/\\?#]*)(.*)$/is;

/** Undefined for an address that names no host, such as a path or `mailto:`. */
export function outsideLink(url: string): OutsideLink | undefined {
  const [, authority, path] = ADDRESS.exec(url) ?? [];
  const host = authority && hostOf(authority);
  return host ? { host, path: path || '/' } : undefined;
}

function hostOf(authority: string): string | undefined {
  try {
    const typed = authority.slice(authority.lastIndexOf('@') + 1).replace(/:\d*$/, '');
    // A browser skips invisible characters, so they must not count towards the length.
    const name = decodeURIComponent(typed).replace(
      /(?![\u200c\u200d])\p{Default_Ignorable_Code_Point}/gu,
      '',
    );
    if (name.length > MAX_TYPED_LENGTH) return undefined;
    const host = new URL(`http://${name}`).hostname.replace(/\.+$/, '');
    return host.length > MAX_HOST_LENGTH ? undefined : host;
  } catch {
    // A browser cannot follow it either.
    return undefined;
  }
}

/** A host as a person gives it: by itself, after `*.`, or in a whole address. */
export function normalizeHost(typed: string): string | undefined {
  const text = typed.trim().replace(/^\*?\./, '');
  const host = (outsideLink(text) ?? outsideLink(`//${text}`))?.host;
  return host && /^(?:[\w-]+(?:\.[\w-]+)*|\[.*\])$/.test(host) ? host : undefined;
}

/** `www.example.org` gives `org.example.www.`, which starts with the key of every host above it. */
export function hostKey(host: string): string {
  return `${host.split('.').reverse().join('.')}.`;
}
