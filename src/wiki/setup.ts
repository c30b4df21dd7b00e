// Making the first administrator from a link that only whoever starts the server can see.
import * as accounts from '../accounts/accounts.js';
import { newToken, tokenHash } from '../accounts/sessions.js';
import { Refusal } from '../refusal.js';
import { hasAdministrator } from '../store/accounts.js';
import { deleteCounters, findCount, increment } from '../store/counters.js';
import type { Db } from '../store/db.js';
import type { Store } from '../store/store.js';
import { type Login, startLogin } from './own-account.js';
import type { Actor } from './permissions.js';
import type { Wiki } from './wiki.js';

const LINK_MS = 30 * 24 * 3_600_000;

/** A token belongs to no account yet, so its hash is kept among the counters. */
const keyOf = (token: string): string => `setup ${tokenHash(token)}`;

/** A new token, unless the wiki has an administrator. Earlier ones stay good, since another server may have printed them. */
export async function offerSetup(store: Store): Promise<string | undefined> {
  if (await hasAdministrator(store.read)) return undefined;
  const token = newToken();
  await store.writeUnseen((db) => increment(db, keyOf(token), Date.now() + LINK_MS));
  return token;
}

export async function assertSetupToken(wiki: Wiki, token: string, db: Db = wiki.store.read): Promise<void> {
  if (await hasAdministrator(db))
    throw new Refusal('missing', 'This wiki has an administrator already, so this link is used up.');
  if (!(await findCount(db, keyOf(token))))
    throw new Refusal(
      'missing',
      'This setup link is wrong or has expired. Start the server again, and it prints a new one.',
    );
}

/** The name may be an imported author's, as with `cliki user add`. */
export async function setUp(
  wiki: Wiki,
  actor: Actor,
  token: string,
  typed: accounts.Application,
): Promise<Login> {
  await assertSetupToken(wiki, token);
  const application = accounts.parseApplication(typed);
  await accounts.assertNameFree(wiki.store, application.name, ['account']);
  const account = await accounts.addAccount(
    application,
    { role: 'administrator', unlike: ['account'] },
    (work) =>
      wiki.store.write(async (db) => {
        await assertSetupToken(wiki, token, db);
        await deleteCounters(db, 'setup');
        return work(db);
      }),
  );
  return startLogin(wiki, actor, account);
}
