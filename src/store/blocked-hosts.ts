import { sql } from 'kysely';
import { all, type Db, exists, type Span } from './db.js';
import { alphabetical, pageOf, type Placed } from './paging.js';
import type { Tables } from './tables.js';

export type HostBlock = Tables['blocked_hosts'];

/** Returns false if the host is blocked already. */
export async function insertHostBlock({ kysely }: Db, block: HostBlock): Promise<boolean> {
  const insert = kysely.insertInto('blocked_hosts').values(block).returning('host');
  return (await insert.onConflict((conflict) => conflict.doNothing()).execute()).length > 0;
}

/** Whether there was such a block. */
export async function deleteHostBlock(db: Db, host: string): Promise<boolean> {
  return (await all(db, sql`delete from blocked_hosts where host = ${host} returning host`)).length > 0;
}

export function isHostBlocked(db: Db, host: string): Promise<boolean> {
  return exists(db, sql`select 1 from blocked_hosts where host = ${host}`);
}

export function pageOfHostBlocks(db: Db, span: Span): Promise<Placed<HostBlock>[]> {
  return pageOf<HostBlock>(db, span, {
    order: alphabetical('host'),
    find: (onPage) => sql`select host, time, reason from blocked_hosts where ${onPage}`,
  });
}

export function allHostBlocks(db: Db): Promise<HostBlock[]> {
  return all(db, sql`select host, time, reason from blocked_hosts order by host`);
}
