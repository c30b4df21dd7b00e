import { sql } from 'kysely';
import { all, type Db, first, type Span, within } from './db.js';
import type { Tables } from './tables.js';

export type LogEntry = Omit<Tables['moderation_log'], 'id'>;

const ENTRY = sql`time, moderator, action, subject, detail`;

export async function insertLogEntry({ kysely }: Db, entry: LogEntry): Promise<void> {
  await kysely.insertInto('moderation_log').values(entry).execute();
}

export function logAct(
  db: Db,
  moderator: string,
  action: string,
  subject: string,
  detail = '',
): Promise<void> {
  return insertLogEntry(db, { time: Date.now(), moderator, action, subject, detail });
}

export async function hasLogEntry({ kysely }: Db, entry: LogEntry): Promise<boolean> {
  const query = kysely.selectFrom('moderation_log').select('id');
  return (await query.where((where) => where.and(entry)).executeTakeFirst()) !== undefined;
}

export async function hasActSince(db: Db, action: string, subject: string, time: number): Promise<boolean> {
  const query = sql`select 1 from moderation_log where time >= ${time} and action = ${action} and subject = ${subject} limit 1`;
  return (await first(db, query)) !== undefined;
}

export function latestLogEntries(db: Db, span: Span): Promise<LogEntry[]> {
  return all(db, sql`select ${ENTRY} from moderation_log order by time desc, id desc ${within(span)}`);
}

export function wholeLog(db: Db): Promise<LogEntry[]> {
  return all(db, sql`select ${ENTRY} from moderation_log order by time, id`);
}
