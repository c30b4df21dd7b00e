// The words of a mail about changes. Pure.
import type { Comparison, Line } from '../../diff/compare.js';
import { labelOf } from '../../file-content.js';
import { sizeInWords } from '../../text.js';
import type { Urls } from '../../urls.js';
import type { ListedChangeView } from '../revision-view.js';

const TITLES_NAMED = 5;

export type MailedChange = ListedChangeView & { title: string; comparison?: Comparison };

export interface News {
  wikiName: string;
  isDigest: boolean;
  /** The oldest first, and at least one. */
  changes: MailedChange[];
  /** How many further changes there are, which the mail has no room for. */
  more: number;
  /** The titles of the watches that cover them. */
  watched: string[];
  unsubscribe: string;
}

export function mailText(news: News, urls: Urls): { subject: string; text: string } {
  const { changes, more, watched, wikiName } = news;
  const parts = changes.map((change) => describe(change, urls));
  if (more > 0) parts.push(`Your watchlist has ${count(more, 'further change')}.`);
  const others = watched.length > TITLES_NAMED ? ` and ${watched.length - TITLES_NAMED} more` : '';
  const signature = [
    '-- ',
    `You get this mail from ${wikiName} because you watch ${watched.slice(0, TITLES_NAMED).map(quoted).join(', ')}${others}.`,
    `Your watchlist: ${urls.absolute(urls.site('watchlist'))}`,
    `Stop all such mail: ${news.unsubscribe}`,
  ];
  return {
    subject: `[${wikiName}] ${subjectOf(news)}`,
    // Only with CRLF does Nodemailer's quoted-printable leave short lines whole.
    text: `${[...parts, signature.join('\n')].join('\n\n\n')}\n`.replaceAll('\n', '\r\n'),
  };
}

/** Titles go unquoted here, since Nodemailer encodes a subject that has a quotation mark, and filters then miss it. */
function subjectOf({ changes, more, isDigest }: News): string {
  const [first] = changes as [MailedChange];
  const [total, titles] = [changes.length + more, new Set(changes.map(({ title }) => title))];
  if (total === 1 && !isDigest) return headline(first, labelOf);
  const pages = titles.size === 1 && more === 0 ? labelOf(first.title) : 'what you watch';
  return `${isDigest ? 'Daily digest: ' : ''}${count(total, 'change')} to ${pages}`;
}

function headline(change: MailedChange, named = quoted): string {
  const { author, title, renamedFrom, renamedTo } = change;
  if (renamedFrom && renamedTo) return `${author} renamed ${named(renamedFrom)} to ${named(renamedTo)}`;
  const verb =
    change.size === 0
      ? 'deleted'
      : (change.file?.act ?? (change.growth === change.size ? 'created' : 'changed'));
  return `${author} ${verb} ${named(title)}`;
}

function describe(change: MailedChange, urls: Urls): string {
  const { time, summary, file, comparison } = change;
  const lines = [
    `${headline(change)} on ${new Date(time).toISOString().slice(0, 16).replace('T', ' at ')} UTC`,
  ];
  if (summary) lines.push(`Summary: ${summary}`);
  if (change.hidesTitles) lines.push('It was renamed. A moderator has withheld the titles.');
  if (file?.content) lines.push(`Size: ${sizeInWords(file.content.size)}`);
  lines.push(urls.absolute(urls.change(change)));
  if (comparison?.hunks.length) lines.push('', ...differenceLines(comparison));
  return lines.join('\n');
}

/** In the manner of `diff -u`. Each line has a sign or a space first, so none can pass for the mail's own words. */
function differenceLines({ hunks, cutShort }: Comparison): string[] {
  const lines = hunks.flatMap(hunkLines);
  return cutShort ? [...lines, '[The link above shows the rest.]'] : lines;
}

/** Of neighbouring changed rows, all the old lines come before all the new, so that each passage reads in one piece. */
function hunkLines(rows: Comparison['hunks'][number]): string[] {
  const signed = (sign: string, line?: Line): string[] =>
    line ? [`${sign} ${line.pieces.map(({ text }) => text).join('')}`] : [];
  const lines = [`@@ line ${(rows[0]?.after ?? rows[0]?.before)?.number} @@`];
  const added: string[] = [];
  for (const { changed, before, after } of rows) {
    if (changed) {
      lines.push(...signed('-', before));
      added.push(...signed('+', after));
    } else lines.push(...added.splice(0), ...signed(' ', after));
  }
  return [...lines, ...added];
}

function quoted(title: string): string {
  return labelOf(title) === title ? `"${title}"` : labelOf(title);
}

function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}
