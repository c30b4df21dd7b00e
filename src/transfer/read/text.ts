import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Refusal } from '../../refusal.js';
import { invalid } from './remarks.js';

export interface Decoding {
  /** The charset that the file names for itself. It counts only when the bytes are not Unicode. */
  declared?: string;
  /** Told when the encoding had to be assumed. */
  onAssumption?: (reason: string) => void;
  /** The line of the file at which the bytes start. */
  firstLine?: number;
}

type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** The number of bytes by which `wideEncoding` judges. */
export const SAMPLE_BYTES = 4096;

const FIX = 'Save the file as UTF-8, for example with "iconv -f ITS-ENCODING -t UTF-8".';
const DECLARATION =
  /<meta\s[^>]*?charset\s*=\s*["']?([\w:.-]+)|<\?xml\s[^>]*?encoding\s*=\s*["']([\w:.-]+)|-\*-.*?coding:\s*([\w.-]+)/i;
// As in browsers: files labelled so hold the quotation marks and dashes of Windows-1252.
const MEANS_WINDOWS_1252 = /^(?:iso[-_]?8859[-_]?1|latin-?1|(?:us-)?ascii)$/i;
// These two match bytes read as Latin-1. Western text hardly ever holds what they match.
const UTF8_SEQUENCE = /[\xc2-\xc5\xce-\xd1][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|\xf0[\x80-\xbf]{3}/;
const OTHER_CODE_PAGE =
  /[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff][\xc0-\xff]{2}[\xa1-\xff]|[a-z][\x82-\x84\x86-\x89\xa1-\xa5\xb1\xb3\xb9\xbc-\xbf][a-z]/;

/** The text of a file, with `\n` for its line ends. Refuses what it could only garble. */
export function decodeText(bytes: Buffer, name: string, decoding: Decoding = {}): string {
  const wide = wideEncoding(bytes);
  const decoded = wide ? iconv.decode(bytes, wide) : decodeNarrow(bytes, name, decoding);
  // DOS tools end a text file with Ctrl-Z.
  const text = decoded.replace(/^\uFEFF+|\x1a$/g, '').replace(/\r\n?/g, '\n');
  if (wide && (bytes.length % (wide.startsWith('utf-16') ? 2 : 4) !== 0 || !text.isWellFormed())) {
    const line = lineAt(text, /\p{Surrogate}|$/u.exec(text)!.index);
    throw invalid(`${name}, line ${line}: the ${wide.toUpperCase()} text is damaged or cut short.`);
  }
  return text;
}

/** UTF-16 or UTF-32, by the byte-order mark or else by where the zero bytes fall. */
export function wideEncoding(bytes: Buffer): WideEncoding | undefined {
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';

  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  const zerosAt = (place: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 4 === place).length / (sample.length / 4);
  const [first, second, third, fourth] = [zerosAt(0), zerosAt(1), zerosAt(2), zerosAt(3)];
  if (third > 0.8 && fourth >= 1 && first < 0.5) return 'utf-32le';
  if (second > 0.8 && first >= 1 && fourth < 0.5) return 'utf-32be';
  const [even, odd] = [first + third, second + fourth];
  // One stray zero byte is a control character in UTF-8, and no sign of anything.
  if (Math.max(even, odd) * (sample.length / 4) < 2 || Math.max(even, odd) < 0.1) return undefined;
  if (odd > 4 * even) return 'utf-16le';
  return even > 4 * odd ? 'utf-16be' : undefined;
}

/** Decodes UTF-8 or a code page, and leaves the line ends alone. */
export function decodeNarrow(bytes: Buffer, name: string, decoding: Decoding = {}): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');

  const latin1 = bytes.toString('latin1');
  const lineOf = (at: number): number => lineAt(latin1, at) + (decoding.firstLine ?? 1) - 1;
  const refusal = (at: number, cause: string): Refusal =>
    invalid(`${name}, line ${lineOf(at)}: ${cause}. ${FIX}`);

  const declared = decoding.declared ?? declaredCharset(bytes);
  if (declared && !/^(?:utf|ucs)/i.test(declared)) {
    const charset = MEANS_WINDOWS_1252.test(declared) ? 'windows-1252' : declared;
    if (!iconv.encodingExists(charset)) {
      throw refusal(latin1.indexOf(declared), `the declared charset "${declared}" is unknown`);
    }
    const text = iconv.decode(bytes, charset);
    if (!text.includes('\uFFFD')) return text;
    const line = lineAt(text, text.indexOf('\uFFFD'));
    throw invalid(`${name}, line ${line}: the text is not in its declared charset, ${declared}. ${FIX}`);
  }

  const stray = firstStrayByte(bytes);
  const byte = `the byte 0x${bytes.toString('hex', stray, stray + 1).toUpperCase()} is not UTF-8`;
  if (UTF8_SEQUENCE.test(latin1) || OTHER_CODE_PAGE.test(latin1) || latin1.includes('\0')) {
    throw refusal(stray, `${byte}, and the text does not read as Latin-1 either, so its encoding is unknown`);
  }
  const text = iconv.decode(bytes, 'windows-1252');
  const sample = text.slice(Math.max(0, stray - 15), stray + 15).replace(/\s+/g, ' ');
  decoding.onAssumption?.(
    `Line ${lineOf(stray)} is not UTF-8, and was read as Windows-1252 (Latin-1): "${sample}". If that looks wrong, save the file as UTF-8.`,
  );
  return text;
}

/** The charset that the start of a file names for it. */
export function declaredCharset(bytes: Buffer): string | undefined {
  return DECLARATION.exec(bytes.toString('latin1', 0, SAMPLE_BYTES))
    ?.slice(1)
    .find(Boolean);
}

function firstStrayByte(bytes: Buffer): number {
  const repaired = Buffer.from(bytes.toString('utf8'));
  const at = bytes.findIndex((byte, place) => byte !== repaired[place]);
  return at < 0 ? bytes.length - 1 : at;
}

export function lineAt(text: string, offset: number): number {
  return 1 + (text.slice(0, offset).match(/\r\n?|\n/g)?.length ?? 0);
}
