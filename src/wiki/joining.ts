// The ways in which a visitor gets an account: by registering, by an invitation, or by a first sign-on.
import * as accounts from '../accounts/accounts.js';
import { sameAddress } from '../accounts/confirmations.js';
import type { Db } from '../store/db.js';
import type { NameKind } from '../store/skeletons.js';
import { checkInvitation, useInvitation } from './invitations.js';
import { type Login, startLogin } from './own-account.js';
import { type Actor, authorize, type Right, writeAs } from './permissions.js';
import type { Wiki } from './wiki.js';

interface Admission {
  right: Right;
  /** Runs once the name is known to be free. */
  admit?: () => Promise<void>;
  /** The token of an invitation, which this uses up. */
  invitation?: string;
  /** An address that is known to be the visitor's. */
  provenEmail?: string;
  /** Runs in the transaction that makes the account. */
  alongside?: (db: Db, account: accounts.Account) => Promise<void>;
}

/** Makes a member, and logs them in. */
export async function join(
  wiki: Wiki,
  actor: Actor,
  typed: accounts.Application,
  { right, admit, invitation, provenEmail = '', alongside }: Admission,
): Promise<Login> {
  await authorize(wiki, actor, right);
  const application = accounts.parseApplication(typed);
  const unlike: NameKind[] = ['account', 'author'];
  // A taken name or a wrong answer is no registration, and counts only against the looser limit.
  await wiki.limits.spend('tries to register', { address: actor.address });
  await accounts.assertNameFree(wiki.store, application.name, unlike);
  await admit?.();
  const account = await accounts.addAccount(
    application,
    {
      role: 'member',
      unlike,
      emailConfirmed: sameAddress(application.email, provenEmail),
      async alongside(db, added) {
        if (invitation !== undefined) await useInvitation(wiki, db, invitation, added);
        await alongside?.(db, added);
      },
    },
    (work) => writeAs(wiki, actor, right, work),
  );
  return startLogin(wiki, actor, account);
}

export function register(wiki: Wiki, actor: Actor, typed: accounts.Application): Promise<Login> {
  return join(wiki, actor, typed, {
    right: 'register',
    async admit() {
      await wiki.captcha?.check(actor.captcha);
      await wiki.limits.spend('registrations', { address: actor.address });
    },
  });
}

/** The invited get no captcha, and a whole office of them can join from one address. */
export async function acceptInvitation(
  wiki: Wiki,
  actor: Actor,
  invitation: string,
  typed: accounts.Application,
): Promise<Login> {
  const { provenEmail } = await checkInvitation(wiki, invitation);
  return join(wiki, actor, typed, { right: 'join', invitation, provenEmail });
}
