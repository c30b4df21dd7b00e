import { createReadStream } from 'node:fs';
import { refuseOversized } from '../../../convert/source.js';
import { normalizeSource } from '../../../markup/source.js';
import { Refusal } from '../../../refusal.js';
import { REVERT_MARKS } from '../../../store/revision-marks.js';
import { MAX_SUMMARY_LENGTH } from '../../../wiki/editing/save.js';
import { parseHost } from '../../../wiki/moderation/hosts.js';
import { actFromWords } from '../../../wiki/moderation/log.js';
import type { History, Item, RevisionItem } from '../../items.js';
import { cutTo, invalid, MAX_IMPORTED_NAME, quoted } from '../remarks.js';
import { toAccount } from './accounts.js';
import { toDist } from './dist.js';
import { FeedIdCheck } from './feed-ids.js';
import { contentOf, FileAssembly, pieceOf } from './files.js';
import { DumpRecord } from './record.js';
import { readLines } from './lines.js';
import { describePicture, toSetting } from './settings.js';
import { toWatching } from './watching.js';

const MAX_FIELD_LENGTH = 1000;
const MAX_DETAIL_LENGTH = 100_000;
const MAX_UNKNOWN_FIELDS = 100;

const fieldSet = (names: string): Set<string> => new Set(['type', ...names.split(' ')]);
const KNOWN_FIELDS = {
  revision: fieldSet(
    'title content date author summary number address hidden starter renamedFrom renamedTo aliases protected feedId revert withheldTitle tookAlias tookAliasFrom imported',
  ),
  file: fieldSet(
    'name sha256 mediaType size width height date author summary number address hidden protected feedId revert imported',
  ),
  bytes: fieldSet('base64'),
  account: fieldSet(
    'name email passwordHash role date emailConfirmed feedToken closed identities invitations tokens',
  ),
  ban: fieldSet('name date until reason'),
  'blocked-host': fieldSet('host reason date'),
  log: fieldSet('date moderator action subject detail revision until reason'),
  setting: fieldSet('name value base64'),
  dist: fieldSet('version libraries'),
  watcher: fieldSet('account mail token'),
  watch: fieldSet('account title seen'),
  'watched-member': fieldSet('account topic title number'),
  wiki: fieldSet('feedId pseudonymKey'),
};
type LineType = keyof typeof KNOWN_FIELDS;
const LINE_TYPES = Object.keys(KNOWN_FIELDS) as LineType[];

/** Reads JSON Lines from a file or a pipe, or from standard input when the path is `-`. */
export async function* readDump(path: string): AsyncGenerator<Item> {
  const name = path === '-' ? 'Standard input' : path;
  const stream = path === '-' ? process.stdin : createReadStream(path);
  const notes: Item[] = [];
  const note = (reason: string): void => void notes.push({ type: 'note', subject: name, reason });
  const unknownFields = new Set<string>();
  const feedIds = new FeedIdCheck(name);
  const files = new FileAssembly(name);
  let lineNumber = 0;
  let encodingNoted = false;

  function noteEncoding(reason: string): void {
    if (!encodingNoted) note(reason);
    encodingNoted = true;
  }

  function readLine(line: string): Item | undefined {
    const json = parseObject(line);
    const record = new DumpRecord(json);
    const type = record.choice('type', LINE_TYPES) ?? 'revision';
    if (type === 'bytes') files.add(pieceOf(record));
    const item = type === 'bytes' ? undefined : toItem(type, record);
    for (const field in json) {
      if (KNOWN_FIELDS[type].has(field) || unknownFields.has(field)) continue;
      if (unknownFields.add(field).size > MAX_UNKNOWN_FIELDS) {
        throw invalid(`over ${MAX_UNKNOWN_FIELDS} field names are unknown, so this is no dump.`);
      }
      note(`The field ${quoted(field)}, first seen on line ${lineNumber}, is unknown and was left out.`);
    }
    if ((item?.type === 'revision' || item?.type === 'file') && item.summary) {
      const summary = cutTo(item.summary, MAX_SUMMARY_LENGTH);
      if (summary !== item.summary)
        note(`The summary on line ${lineNumber} was cut to ${MAX_SUMMARY_LENGTH} characters.`);
      item.summary = summary;
    }
    return item;
  }

  for await (const lines of readLines(stream, name, noteEncoding)) {
    for (const untrimmed of lines) {
      lineNumber += 1;
      // Trimming also takes the byte-order marks that joining two dumps leaves in the middle.
      const line = untrimmed.trim();
      if (line === '' || line === '\x1a') continue;
      let item: Item | undefined;
      try {
        item = readLine(line);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        throw invalid(`${name}, line ${lineNumber}: ${error.message}`);
      }
      if (item) {
        if (files.isOpen) yield await files.close();
        feedIds.add(item, lineNumber);
        if (item.type === 'file') files.open(item, lineNumber);
        else
          yield item.type === 'setting' ? await describePicture(item, `${name}, line ${lineNumber}`) : item;
      }
      if (notes.length > 0) yield* notes.splice(0);
    }
  }
  if (files.isOpen) yield await files.close();
  feedIds.finish();
}

function parseObject(line: string): Record<string, unknown> {
  const rule = 'A dump has one whole JSON object on each line.';
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch (error) {
    const cause = (error as Error).message
      .replace(/(?:, (?:\.\.\.)?".*| \(line .*)$/s, '')
      .replace(/\p{Cc}/gu, '?');
    throw invalid(`${quoted(line)} is not JSON (${cause}). ${rule}`);
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw invalid(`the line holds ${quoted(value)}. ${rule}`);
  }
  return value as Record<string, unknown>;
}

function toItem(type: Exclude<LineType, 'bytes'>, record: DumpRecord): Item {
  switch (type) {
    case 'revision':
      return toRevision(record);
    case 'file':
      return { type, name: record.fileName('name'), content: contentOf(record), ...historyOf(record) };
    case 'account':
      return toAccount(record);
    case 'ban':
      return {
        type,
        name: record.word('name', MAX_IMPORTED_NAME),
        time: record.date('date'),
        expires: record.date('until'),
        reason: record.text('reason', MAX_FIELD_LENGTH),
      };
    case 'blocked-host':
      return {
        type,
        host: parseHost(record.word('host', MAX_FIELD_LENGTH)),
        reason: record.text('reason', MAX_FIELD_LENGTH) ?? '',
        time: record.date('date'),
      };
    case 'log':
      return {
        type,
        time: record.required('date', record.date('date')),
        moderator: record.text('moderator', MAX_IMPORTED_NAME) ?? '',
        subject: record.text('subject', MAX_FIELD_LENGTH) ?? '',
        ...actFromWords({
          action: record.word('action', MAX_IMPORTED_NAME),
          detail: record.text('detail', MAX_DETAIL_LENGTH) ?? '',
          revision: record.universalTime('revision') ?? null,
        }),
        expires: record.date('until') ?? null,
        reason: record.text('reason', MAX_FIELD_LENGTH) ?? '',
      };
    case 'setting':
      return toSetting(record);
    case 'dist':
      return toDist(record);
    case 'watcher':
    case 'watch':
    case 'watched-member':
      return toWatching(type, record);
    case 'wiki':
      return {
        type,
        feedId: record.word('feedId', MAX_FIELD_LENGTH),
        pseudonymKey: record.text('pseudonymKey', MAX_FIELD_LENGTH),
      };
  }
}

function toRevision(record: DumpRecord): RevisionItem {
  const title = record.required('title', record.title('title'));
  const content = normalizeSource(record.required('content', record.text('content')));
  refuseOversized(content);
  const history = historyOf(record);
  return {
    type: 'revision',
    title,
    content,
    ...history,
    starter: record.flag('starter'),
    renamedFrom: record.title('renamedFrom'),
    renamedTo: record.title('renamedTo'),
    marks: {
      ...history.marks,
      withheldTitle: record.title('withheldTitle'),
      tookAlias: record.title('tookAlias'),
      tookAliasFrom: record.text('tookAliasFrom', MAX_FIELD_LENGTH),
    },
    aliases: record.titles('aliases'),
  };
}

function historyOf(record: DumpRecord): History {
  return {
    number: record.universalTime('number'),
    time: record.date('date'),
    author: record.text('author', MAX_IMPORTED_NAME),
    address: record.text('address', MAX_IMPORTED_NAME),
    summary: record.text('summary'),
    hidden: record.flag('hidden'),
    marks: { revert: record.choice('revert', REVERT_MARKS) },
    imported: record.date('imported'),
    protected: record.flag('protected'),
    feedId: record.text('feedId', MAX_FIELD_LENGTH),
  };
}
