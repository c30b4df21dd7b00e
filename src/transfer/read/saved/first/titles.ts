// Which title a link in a mirror of the first CLiki means.
import iconv from 'iconv-lite';
import { normalizeTitle, titleKey } from '../../../../markup/title.js';
import { percentDecode } from '../../../../text.js';
import { FileIndex, pathOf } from '../../to-markup/paths.js';
import { possibleTitles, splitFragment } from '../links.js';
import type { Link } from './page.js';

/** Static copies write `%20` as `_20`, and put a `_` before a leading dot. Letters and digits are never escaped. */
const MANGLED_BYTE = /_(2[\da-f]|3[a-f]|40|5[b-f]|60|7[b-e]|[89a-f][\da-f]|09)/gi;

/** The first CLiki takes an underscore for a space. */
export function keyOf(title: string): string {
  return titleKey(normalizeTitle(title.replaceAll('_', ' ')));
}

/** Escapes are UTF-8 where they can be, and else the Latin-1 that the first CLiki served. */
export function decodeEscapes(text: string): string {
  return percentDecode(text).replace(/%([89a-f][\da-f])/gi, (_, hex: string) =>
    iconv.decode(Buffer.from(hex, 'hex'), 'windows-1252'),
  );
}

function readingsOf(href: string): { plain: string[]; unmangled: string } {
  const address = splitFragment(href).address.replace(/^(?:.*\/)?edit\//, '');
  const path = address.replace(/(?:\?|%3F|@)(?:v=\d+|create\b).*|\?.*/is, '');
  const plain = [...possibleTitles(path), path.replace(/^(?:\.\.?\/)+|\.html?$/gi, '')];
  const unmangled = decodeEscapes(plain[0]!.replace(/^_(?=\.)/, '').replace(MANGLED_BYTE, '%$1'));
  return { plain: plain.map(decodeEscapes), unmangled };
}

export class Titles {
  /** The keys of the saved pages, by their files. */
  private readonly files = new FileIndex<string>();
  private readonly spellings = new Map<string, string>();
  /** Whether some name has shown that `_20` and the like are escapes in this mirror. */
  private isMangled = false;

  addFile(name: string, title: string): void {
    this.files.add(name, keyOf(title));
    this.learn({ href: name.replaceAll('%', '%25'), label: title });
  }

  /** Takes a link's label for the spelling of its title, if it is one. The first spelling stays. */
  learn(link: Pick<Link, 'href' | 'label'>): void {
    const key = keyOf(link.label);
    const { plain, unmangled } = readingsOf(link.href);
    const isPlain = plain.some((title) => keyOf(title) === key);
    if (!isPlain && keyOf(unmangled) !== key) return;
    this.isMangled ||= !isPlain;
    if (!this.spellings.has(key)) this.spellings.set(key, normalizeTitle(link.label));
  }

  /** Whether some link has spelled out the title with this key. */
  isKnown(key: string): boolean {
    return this.spellings.has(key);
  }

  /** The key of the saved page that an address on `page` names as a file. */
  savedAt(href: string, page: string): string | undefined {
    const { address } = splitFragment(href);
    return this.files.find(pathOf(address), page) ?? this.files.find(decodeEscapes(address), page);
  }

  /** The title that a link on `page` leads to, in the best spelling known. */
  of({ href, label }: Link, page: string): string {
    const saved = this.savedAt(href, page);
    if (saved !== undefined) return this.spellings.get(saved) ?? saved;
    const { plain, unmangled } = readingsOf(href);
    const readings = this.isMangled ? [unmangled, ...plain] : [...plain, unmangled];
    const title = readings.find((each) => keyOf(each) === keyOf(label)) ?? readings[0]!;
    return this.spellings.get(keyOf(title)) ?? normalizeTitle(title.replaceAll('_', ' '));
  }
}
