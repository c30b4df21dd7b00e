/** Counts characters, not UTF-16 units, and does not walk a text that is far too long. */
export function isLongerThan(text: string, characters: number): boolean {
  return text.length > characters && (text.length > 2 * characters || [...text].length > characters);
}

/** The bytes of a text in UTF-8. Unlike `Buffer.byteLength`, this works in a browser too. */
export function byteLength(text: string): number {
  return /[^\0-\x7f]/.test(text) ? new TextEncoder().encode(text).length : text.length;
}

/** Percent-encodes all but `A-Za-z0-9-_.~`, for a path segment or a query value. */
export function percentEncode(text: string): string {
  if (!/[^\w.~-]/.test(text)) return text;
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Percent-encodes a path, and keeps its slashes. */
export function encodePath(path: string): string {
  return path.split('/').map(percentEncode).join('/');
}

/** Leaves alone what is no percent-encoded UTF-8, such as the sign in "100% Lisp". */
export function percentDecode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

/** An address as a browser shows it, without percent-encoding. A word without a slash is no address, and stays. */
export function decodeAddress(word: string): string {
  return word.includes('/') && word.includes('%') ? percentDecode(word).replace(/\p{Cc}/gu, ' ') : word;
}

/** Whether a cut at this offset would split a surrogate pair. */
export function splitsPair(text: string, at: number): boolean {
  return (text.codePointAt(at - 1) ?? 0) > 0xffff;
}

export function isUuid(text: string): boolean {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
}

/** Such as "512 bytes", "1.5 KiB" or "20 MiB". */
export function sizeInWords(bytes: number): string {
  if (bytes < 1024) return `${bytes} byte${bytes === 1 ? '' : 's'}`;
  const [count, unit] = bytes < 1023.5 * 1024 ? [bytes / 1024, 'KiB'] : [bytes / 1024 ** 2, 'MiB'];
  return `${Number(count.toFixed(count < 10 ? 1 : 0))} ${unit}`;
}

/** The first five distinct names, and how many more there are. */
export function someOf(names: Iterable<string>): string {
  const all = [...new Set(names)];
  return all.slice(0, 5).join(', ') + (all.length > 5 ? ` and ${all.length - 5} more` : '');
}
