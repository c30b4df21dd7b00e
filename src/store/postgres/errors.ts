import { isIPv6 } from 'node:net';
import pg from 'pg';
import { Refusal } from '../../refusal.js';

/** SQLSTATE classes: connection, authorization, unknown database, rollback, resources, intervention, system. */
const OUTAGE_CODES = /^(08|28|3D|40|53|57|58|55P03|25006|25P03)/;

/** Whether the error says that the server or the way to it failed, rather than the statement. */
export function isOutage(error: unknown): boolean {
  return !(error instanceof pg.DatabaseError) || OUTAGE_CODES.test(error.code ?? '');
}

/** An outage as a refusal that a visitor may read. Any other error is returned as it is. */
export function toRefusal(error: unknown): unknown {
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

/** Node's codes for a certificate whose signer it does not know. */
const UNKNOWN_SIGNER = /SELF_SIGNED_CERT|^UNABLE_TO_(VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT)/;

function startupCause({ message, code = '' }: NodeJS.ErrnoException): string {
  if (/password must be a/.test(message)) return 'it asks for a password, and none was given';
  if (UNKNOWN_SIGNER.test(code))
    return `its certificate is not trusted (${code}). Name the signer's certificate in the URL, with sslrootcert=FILE.`;
  return message || code;
}

/**
 * A failure at start, for the operator. It names the server and the database, and never the password.
 * There is no client if the URL names a file that cannot be read.
 */
export function toStartupRefusal(error: unknown, client?: pg.Client): Refusal {
  const host = client && (isIPv6(client.host) ? `[${client.host}]` : client.host);
  const place = client ? ` at ${host}:${client.port}/${client.database}` : '';
  const kind = error instanceof Refusal ? error.kind : 'unavailable';
  return new Refusal(kind, `Cannot use PostgreSQL${place}: ${startupCause(error as Error)}`);
}
