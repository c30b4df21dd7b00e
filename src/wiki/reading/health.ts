import type { Wiki } from '../wiki.js';

/** Refuses, with the cause, if this server should get no requests: its database is away, or too new to write to. */
export function assertFit(wiki: Wiki): Promise<void> {
  return wiki.store.assertSchemaKnown();
}
