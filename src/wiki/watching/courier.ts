// Works off the queue of mail about changes. Every server with mail runs one courier, and they share the queue.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { type Mailer, MailError } from '../../mailer.js';
import type { Db } from '../../store/db.js';
import * as queue from '../../store/mail-queue.js';
import { findWatcher, type Watcher } from '../../store/watches.js';
import type { Urls } from '../../urls.js';
import type { Wiki } from '../wiki.js';
import { composeMail } from './compose.js';
import { type Batch, BURST, GIVE_UP, nextBatch, retryDelay } from './schedule.js';

const POLL_MS = 1_000;
/** The pause after the database has failed. */
const RECOVERY_MS = 5_000;
const MAILS_AT_ONCE = 4;
/** A watcher is left to one server for this long. That renews the lease while it sends, so only its death ends one. */
const LEASE_MS = 20_000;

/** A lease on a watcher, and the revisions for their mail. */
interface Claim {
  watcher: Watcher;
  revisionIds: number[];
}

export class Courier {
  readonly #stopping = new AbortController();
  #running?: Promise<void>;

  constructor(
    private readonly wiki: Wiki,
    private readonly urls: Urls,
    private readonly mailer: Mailer,
    private readonly log: Logger,
  ) {}

  start(): void {
    this.#running ??= this.#poll();
  }

  /** Resolves once the mails that are on their way have been recorded. The rest stay queued. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }

  /** Returns false if the courier is stopped meanwhile. */
  #pause(ms: number): Promise<boolean> {
    return sleep(ms, true, { signal: this.#stopping.signal }).catch(() => false);
  }

  async #poll(): Promise<void> {
    while (await this.#pause(POLL_MS)) {
      try {
        await this.deliverDue();
      } catch (error) {
        this.log.warn({ reason: (error as Error).message }, 'The queue of mail cannot be worked on.');
        await this.#pause(RECOVERY_MS);
      }
    }
  }

  /** One round through the watchers who have mail due. It ends early if the mail server is away. */
  async deliverDue(): Promise<void> {
    const due = await queue.accountsWithMailDue(this.wiki.store.read, Date.now());
    const work = async (): Promise<void> => {
      for (let id = due.shift(); id !== undefined && !this.#stopping.signal.aborted; id = due.shift()) {
        const claim = await this.#claim(id);
        const failure = claim && (await this.#deliver(claim));
        if (failure instanceof MailError && !failure.wasRefused) due.length = 0;
      }
    };
    // Every worker must have ended before a failure ends the round.
    for (const outcome of await Promise.allSettled(Array.from({ length: MAILS_AT_ONCE }, work)))
      if (outcome.status === 'rejected') throw outcome.reason;
  }

  /** Writers take turns, so of several servers only one gets the lease. A look beforehand spares most of them the lock. */
  async #claim(accountId: number): Promise<Claim | undefined> {
    const { store } = this.wiki;
    if (!(await dueBatch(store.bulk, accountId))) return undefined;
    return store.writeUnseen(async (db) => {
      const batch = await dueBatch(db, accountId);
      if (!batch) return undefined;
      for (const { revisionIds, due } of batch.held)
        await queue.stampQueued(db, accountId, 'due', due, revisionIds);
      if (batch.ready.length === 0) return undefined;
      await extendLease(db, batch.watcher);
      return { watcher: batch.watcher, revisionIds: batch.ready };
    });
  }

  /** Sends the mail, and records how that went. Returns the error if it did not go out. */
  async #deliver({ watcher, revisionIds }: Claim): Promise<Error | undefined> {
    const { store } = this.wiki;
    let renewal: Promise<unknown> | undefined;
    const renewing = setInterval(() => {
      // A renewal that fails is tried again at the next turn.
      renewal ??= store
        .writeUnseen((db) => extendLease(db, watcher))
        .catch(() => undefined)
        .finally(() => (renewal = undefined));
    }, LEASE_MS / 4);
    let failure: Error | undefined;
    try {
      const mail = await composeMail(this.wiki, this.urls, watcher.accountId, revisionIds);
      if (mail) await this.mailer(mail);
    } catch (error) {
      failure = error as Error;
    }
    clearInterval(renewing);
    await renewal;
    if (failure) await this.#recordFailure(watcher, failure);
    else await this.#recordSuccess(watcher, revisionIds);
    return failure;
  }

  /** It insists, since a mail that is not recorded would be sent again. */
  async #recordSuccess({ accountId }: Watcher, revisionIds: number[]): Promise<void> {
    const record = async (db: Db): Promise<void> => {
      await queue.stampQueued(db, accountId, 'sent', Date.now(), revisionIds);
      await queue.dropSentBefore(db, Date.now() - BURST.ms);
      await queue.setNextAttempt(db, { accountId, failures: 0, notBefore: 0 });
    };
    for (;;) {
      try {
        return await this.wiki.store.writeUnseen(record);
      } catch (error) {
        if (!(await this.#pause(POLL_MS))) throw error;
      }
    }
  }

  async #recordFailure({ accountId, failures: before }: Watcher, error: Error): Promise<void> {
    const failures = before + 1;
    const delay = retryDelay(failures, error instanceof MailError && error.wasRefused);
    const dropped = await this.wiki.store.writeUnseen(async (db) => {
      await queue.setNextAttempt(db, { accountId, failures, notBefore: Date.now() + delay });
      return failures < GIVE_UP.failures ? 0 : queue.dropQueued(db, accountId, Date.now() - GIVE_UP.ms);
    });
    this.log.warn(
      { accountId, failures, dropped, retrySeconds: delay / 1000, reason: error.message },
      'A mail about changes was not sent.',
    );
  }
}

async function dueBatch(db: Db, accountId: number): Promise<(Batch & { watcher: Watcher }) | undefined> {
  const watcher = await findWatcher(db, accountId);
  if (!watcher || watcher.notBefore > Date.now()) return undefined;
  const batch = nextBatch(await queue.queuedFor(db, accountId), Date.now());
  return batch && { ...batch, watcher };
}

function extendLease(db: Db, watcher: Watcher): Promise<void> {
  return queue.setNextAttempt(db, { ...watcher, notBefore: Date.now() + LEASE_MS });
}
