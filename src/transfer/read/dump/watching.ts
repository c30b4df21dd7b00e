// A dump's lines about watching.
import { MAIL_CHOICES } from '../../../store/tables.js';
import { parseAnyTitle } from '../../../wiki/titles.js';
import type { WatchingItem } from '../../items.js';
import { invalid, MAX_IMPORTED_NAME } from '../remarks.js';
import type { DumpRecord } from './record.js';

export function toWatching(type: WatchingItem['type'], record: DumpRecord): WatchingItem {
  const account = record.word('account', MAX_IMPORTED_NAME);
  const name = (field: string): ReturnType<typeof parseAnyTitle> =>
    parseAnyTitle(record.required(field, record.text(field)));
  if (type === 'watch') return { type, account, name: name('title'), seen: record.date('seen') };
  if (type === 'watched-member') {
    const number = record.required('number', record.universalTime('number'));
    return { type, account, topic: name('topic'), member: name('title'), number };
  }
  const token = record.text('token');
  if (token !== undefined && !/^[\w-]{16,100}$/.test(token))
    throw invalid('"token" must be 16 to 100 letters, digits, hyphens or underscores.');
  return { type, account, mail: record.choice('mail', MAIL_CHOICES), token };
}
