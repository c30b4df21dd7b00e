const SCHEME = /^([a-z][a-z\d+.-]*):/i;
// Resolving against any root gives the same path.
const ROOT = 'http://wiki.invalid/';

/**
 * Reads a URL as a browser would, and spells it so that its start tells its kind: `scheme:` or `//`
 * for another host, `/` for a path below the wiki's root, `#` or `?` for the same page.
 * Gives nothing for a scheme outside `schemes`.
 */
export function cleanUrl(typed: string, schemes: string[]): string | undefined {
  const url = typed.replace(/^[\0- ]+|[\t\n\r]/g, '').trimEnd();
  // Old browsers skipped control characters inside a scheme, so a disguised one is refused too.
  const disguised = SCHEME.exec(url.replace(/[\0- ]+/g, ''))?.[1];
  if (disguised !== undefined) {
    return SCHEME.test(url) && schemes.includes(disguised.toLowerCase()) ? url : undefined;
  }
  if (/^[/\\]{2}/.test(url)) return url.replace(/^[/\\]+/, '//');
  if (/^(?:[#?]|$)/.test(url)) return url;

  const { pathname, search, hash } = new URL(url, ROOT);
  // Whatever prefix the path is given, even none, it must not come to name a host or a scheme.
  const path = pathname.replace(/^\/+/, '').replace(/^[^/]+/, (first) => first.replaceAll(':', '%3A'));
  return `/${path}${search}${hash}`;
}

/** Whether a URL that starts with `scheme://` names a host. */
export function hasValidHost(url: string): boolean {
  // The parser takes quadratic time over a long name that is not ASCII. No real name is that long.
  return /^\w+:\/\/[^/\\?#]{1,300}(?:[/\\?#]|$)/.test(url) && URL.canParse(url);
}

/** Whether a URL from cleanUrl points outside the wiki. */
export function leavesWiki(url: string): boolean {
  return url.startsWith('//') || SCHEME.test(url);
}

/** The path below the wiki's root of a URL from cleanUrl, if it has one. */
export function localPath(url: string): string | undefined {
  return url.startsWith('/') && !url.startsWith('//') ? url.slice(1) : undefined;
}
