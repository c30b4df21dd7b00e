// Addresses within summaries and reasons. Only a text's wording decides what is masked, never who has edited:
// otherwise anybody could test an address by typing it into a summary.
import { rangeOf } from './addresses.js';
import type { Pseudonyms } from './pseudonyms.js';

const MASK = '[address]';
/** An invisible word joiner. It ends a summary whose addresses must not be turned into their pseudonyms. */
const UNTRUSTED = '\u2060';

const IPV4 = String.raw`\d{1,3}(?:\.\d{1,3}){3}`;
const IPV6 = String.raw`(?:[\da-f]{1,4}|(?=::))(?::[\da-f]{1,4}|::(?:[\da-f]{1,4})?){1,7}(?:(?:\.\d{1,3}){3})?`;
const CANDIDATE = new RegExp(
  String.raw`(?<![a-z\d]|\d\.)(?:${IPV4}|${IPV6})(?:/\d{1,3})?(?![a-z\d]|\.\d)`,
  'gi',
);

/** What comes before an editor's name: "Reverted edits by", or a link to their page in any language of MediaWiki. */
const BEFORE_EDITOR = [
  /\b(?:undid|undo|revert\w*|rvv?|edit\w*|revisions?|version|changes?|created|spam\w*|vandal\w*)\b.*\bby:? [[("]*$/i,
  /\b(?:(?:edits?|spam|vandalism) from|user|talk|contributions|ip|anon)[ :/]+$/i,
  /\[\[[^\]|]*[:/]$/,
];
/** The summaries that the wiki writes itself. An account's name in them may hold anything. */
const OWN_SUMMARY =
  /^(?:Undid (?:the last revision|a revision|the revision of [\d :-]+ UTC)|Reverted the edits) by (.*?)(?:, now hidden)?$/;

/** Out of context, "1.0.29.11" is a version, "127.0.0.1" is nobody, and "abc::def" is a symbol. */
function speaksForItself(address: string): boolean {
  if (address.includes(':')) return /^(?:[23f][\da-f]{3}:.*[\d:]|64:ff9b:)/.test(address);
  const [first = 0, second = 0] = address.split('.').map(Number);
  return first !== 127 && (first >= 20 || second >= 40);
}

/** The one spelling of an address or a range. A path may follow an address, as in "192.0.2.1/80". */
function addressOf(candidate: string): string | undefined {
  if (!/\d/.test(candidate)) return undefined;
  return (rangeOf(candidate) ?? rangeOf(candidate.replace(/\/.*/, '')))?.name;
}

/** The addresses that the text names as editors. */
function editorsIn(text: string): string[] {
  return [...text.matchAll(CANDIDATE)].flatMap(({ 0: candidate, index }) => {
    const address = addressOf(candidate);
    return address && BEFORE_EDITOR.some((words) => words.test(text.slice(0, index))) ? [address] : [];
  });
}

/** Marks a summary that names editors by address, so that its writer cannot learn their pseudonyms from it. */
export function markUntrusted(summary: string): string {
  return editorsIn(summary).length > 0 ? summary + UNTRUSTED : summary;
}

/** The text with editors' addresses as their pseudonyms, and other addresses masked. `subject` is whom it is about. */
export function maskAddresses(text: string, pseudonyms: Pseudonyms, subject = ''): string {
  if (text.search(CANDIDATE) < 0) return text;
  const editors = [...editorsIn(text), rangeOf(subject)?.name];
  const named = OWN_SUMMARY.exec(text)?.[1];
  const isTrusted = !text.endsWith(UNTRUSTED) && (named === undefined || rangeOf(named) !== undefined);
  return text.replace(CANDIDATE, (candidate) => {
    const address = addressOf(candidate);
    if (!address) return candidate;
    if (editors.includes(address)) return (isTrusted && pseudonyms.of(address)) || MASK;
    return speaksForItself(address) ? MASK : candidate;
  });
}
