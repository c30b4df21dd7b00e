import { createReadStream } from 'node:fs';
import { normalizeSource } from '../../../markup/source.js';
import { Refusal } from '../../../refusal.js';
import { ROLES } from '../../../store/tables.js';
import { MAX_SUMMARY_LENGTH } from '../../../wiki/save.js';
import type { Item, RevisionItem } from '../../items.js';
import { Fields } from './fields.js';
import { cutTo, MAX_IMPORTED_NAME, quoted, refuseOversized } from '../limits.js';
import { readLines } from './lines.js';

const MAX_FIELD_LENGTH = 1000;
const MAX_DETAIL_LENGTH = 100_000;
const MAX_UNKNOWN_FIELDS = 100;

const KNOWN_FIELDS = {
  revision: fieldSet(
    'title content date author summary number address hidden starter renamedFrom renamedTo aliases protected feedId',
  ),
  account: fieldSet('name email passwordHash role date'),
  ban: fieldSet('name date'),
  log: fieldSet('date moderator action subject detail'),
  wiki: fieldSet('feedId'),
};
type LineType = keyof typeof KNOWN_FIELDS;
const LINE_TYPES = Object.keys(KNOWN_FIELDS) as LineType[];

function fieldSet(names: string): Set<string> {
  return new Set(['type', ...names.split(' ')]);
}

/** Reads JSON Lines from a file or a pipe, or from standard input when the path is `-`. */
export async function* readDump(path: string): AsyncGenerator<Item> {
  const name = path === '-' ? 'Standard input' : path;
  const stream = path === '-' ? process.stdin : createReadStream(path);
  const notes: Item[] = [];
  const note = (reason: string): void => void notes.push({ type: 'note', subject: name, reason });
  const unknownFields = new Set<string>();
  let lineNumber = 0;
  let encodingNoted = false;

  function noteEncoding(reason: string): void {
    if (!encodingNoted) note(reason);
    encodingNoted = true;
  }

  function readLine(line: string): Item {
    const record = parseRecord(line);
    const fields = new Fields(record);
    const type = fields.choice('type', LINE_TYPES) ?? 'revision';
    const item = toItem(type, fields);
    for (const field in record) {
      if (KNOWN_FIELDS[type].has(field) || unknownFields.has(field)) continue;
      if (unknownFields.add(field).size > MAX_UNKNOWN_FIELDS) {
        throw new Refusal(
          'invalid',
          `over ${MAX_UNKNOWN_FIELDS} field names are unknown, so this is no dump.`,
        );
      }
      note(`The field ${quoted(field)}, first seen on line ${lineNumber}, is unknown and was left out.`);
    }
    if (item.type === 'revision' && item.summary) {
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
      let item: Item;
      try {
        item = readLine(line);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        throw new Refusal('invalid', `${name}, line ${lineNumber}: ${error.message}`);
      }
      yield item;
      if (notes.length > 0) yield* notes.splice(0);
    }
  }
}

function parseRecord(line: string): Record<string, unknown> {
  const rule = 'A dump has one whole JSON object on each line.';
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch (error) {
    const cause = (error as Error).message
      .replace(/(?:, (?:\.\.\.)?".*| \(line .*)$/s, '')
      .replace(/\p{Cc}/gu, '?');
    throw new Refusal('invalid', `${quoted(line)} is not JSON (${cause}). ${rule}`);
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new Refusal('invalid', `the line holds ${quoted(value)}. ${rule}`);
  }
  return value as Record<string, unknown>;
}

function toItem(type: LineType, fields: Fields): Item {
  switch (type) {
    case 'revision':
      return toRevision(fields);
    case 'account':
      return {
        type,
        name: fields.word('name', MAX_IMPORTED_NAME),
        email: fields.text('email', MAX_FIELD_LENGTH) ?? '',
        passwordHash: fields.required('passwordHash', fields.text('passwordHash', MAX_FIELD_LENGTH)),
        role: fields.choice('role', ROLES) ?? 'member',
        time: fields.date('date'),
      };
    case 'ban':
      return { type, name: fields.word('name', MAX_IMPORTED_NAME), time: fields.date('date') };
    case 'log':
      return {
        type,
        time: fields.required('date', fields.date('date')),
        moderator: fields.text('moderator', MAX_IMPORTED_NAME) ?? '',
        action: fields.word('action', MAX_IMPORTED_NAME),
        subject: fields.text('subject', MAX_FIELD_LENGTH) ?? '',
        detail: fields.text('detail', MAX_DETAIL_LENGTH) ?? '',
      };
    case 'wiki':
      return { type, feedId: fields.word('feedId', MAX_FIELD_LENGTH) };
  }
}

function toRevision(fields: Fields): RevisionItem {
  const title = fields.required('title', fields.title('title'));
  const content = normalizeSource(fields.required('content', fields.text('content')));
  refuseOversized(content);
  return {
    type: 'revision',
    title,
    content,
    number: fields.universalTime('number'),
    time: fields.date('date'),
    author: fields.text('author', MAX_IMPORTED_NAME),
    address: fields.text('address', MAX_IMPORTED_NAME),
    summary: fields.text('summary'),
    hidden: fields.flag('hidden'),
    starter: fields.flag('starter'),
    renamedFrom: fields.title('renamedFrom'),
    renamedTo: fields.title('renamedTo'),
    aliases: fields.titles('aliases'),
    protected: fields.flag('protected'),
    feedId: fields.text('feedId', MAX_FIELD_LENGTH),
  };
}
