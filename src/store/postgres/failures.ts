import pg from 'pg';
import { Refusal } from '../../refusal.js';

/** SQLSTATE classes: connection, authorization, unknown database, rollback, resources, intervention, system. */
const SURROUNDINGS = /^(08|28|3D|40|53|57|58|55P03|25006|25P03)/;

/** Whether the error says that the server or the way to it failed, rather than the statement. */
export function isOutage(error: unknown): boolean {
  return !(error instanceof pg.DatabaseError) || SURROUNDINGS.test(error.code ?? '');
}

/** An outage as a refusal that a visitor may read. Any other error is returned as it is. */
export function explain(error: unknown): unknown {
  if (!isOutage(error)) return error;
  if ((error as pg.DatabaseError).code === '53100') {
    return new Refusal(
      'disk-full',
      "The database's disk is full, so nothing can be stored until there is room.",
      { cause: error },
    );
  }
  return new Refusal('unavailable', "The wiki's database is not answering. Try again in a moment.", {
    cause: error,
    retryAfterSeconds: 5,
  });
}

/** A failure at start, for the operator. It names the server and the database, and never the password. */
export function explainAtStart(error: unknown, url: string): Refusal {
  const { host, pathname } = new URL(url);
  const { message, code } = error as Error & { code?: string };
  const cause = /password must be a/.test(message)
    ? 'it asks for a password, and none was given'
    : message || code;
  const kind = error instanceof Refusal ? error.kind : 'unavailable';
  return new Refusal(kind, `Cannot use PostgreSQL at ${host}${pathname}: ${cause}`);
}
