// A moderator's invitation lets one person make an account, whether or not registration is open.
import { parseEmail } from '../accounts/accounts.js';
import type { LinkMailer } from '../accounts/confirmations.js';
import { newToken, TOKEN_LENGTH, tokenHash } from '../accounts/sessions.js';
import { Refusal } from '../refusal.js';
import { type Account, findAccount, moderates } from '../store/accounts.js';
import type { Db } from '../store/db.js';
import { deleteInvitation, findInvitation, insertInvitation, openInvitations } from '../store/invitations.js';
import { logAct } from '../store/moderation-log.js';
import { type Actor, authorize, authorName, writeAs } from './permissions.js';
import type { Wiki } from './wiki.js';

const INVITATION_MS = 7 * 24 * 3_600_000;

export interface MadeInvitation {
  token: string;
  email: string;
  /** Absent if no mail was tried. */
  mail?: { failure?: string };
}

/**
 * The mailed link has a second secret after the token that the moderator sees. Only that one shows that whoever
 * follows it reads the address's mail. If the mail fails, the invitation stands.
 */
export async function invite(
  wiki: Wiki,
  actor: Actor,
  typed: string,
  mailer?: LinkMailer,
): Promise<MadeInvitation> {
  const [email, token, time] = [parseEmail(typed), newToken(), Date.now()];
  const mailedToken = token + newToken();
  await writeAs(wiki, actor, 'moderate', async (db) => {
    await insertInvitation(db, {
      hash: tokenHash(token),
      mailedHash: tokenHash(mailedToken),
      email,
      inviterId: (actor.account as Account).id,
      time,
      expires: time + INVITATION_MS,
    });
    await logAct(db, authorName(actor), 'invite', '');
  });
  if (!mailer || email === '') return { token, email };
  const { send, wikiName, linkTo } = mailer;
  const paragraphs = [
    `${authorName(actor)} invites you to ${wikiName}. Make your account here:`,
    linkTo(mailedToken),
    'The link works once, for a week. If you do not want an account, ignore this mail.',
  ];
  const mail = await send({
    to: email,
    subject: `An invitation to ${wikiName}`,
    text: paragraphs.join('\n\n'),
  }).then(
    () => ({}),
    (error: Error) => ({ failure: error.message }),
  );
  return { token, email, mail };
}

export interface ListedInvitation {
  id: number;
  email: string;
  inviter: string;
  expires: number;
  /** Its inviter is banned, or no longer a moderator. */
  suspended: boolean;
}

export async function listInvitations(wiki: Wiki, actor: Actor): Promise<ListedInvitation[]> {
  await authorize(wiki, actor, 'moderate');
  const inviters = new Map<number, Account>();
  const listed: ListedInvitation[] = [];
  for (const { id, email, inviterId, expires } of await openInvitations(wiki.store.bulk)) {
    const inviter = (inviters.get(inviterId) ?? (await findAccount(wiki.store.read, inviterId))) as Account;
    inviters.set(inviterId, inviter);
    listed.push({ id, email, expires, inviter: inviter.name, suspended: !moderates(inviter) });
  }
  return listed;
}

export function withdrawInvitation(wiki: Wiki, actor: Actor, id: number): Promise<void> {
  return writeAs(wiki, actor, 'moderate', async (db) => {
    const invitation = (await openInvitations(db)).find((open) => open.id === id);
    if (!invitation)
      throw new Refusal('missing', 'That invitation has been used or withdrawn, or has expired.');
    const inviter = (await findAccount(db, invitation.inviterId)) as Account;
    await deleteInvitation(db, id);
    await logAct(db, authorName(actor), 'withdraw-invitation', inviter.name);
  });
}

export interface Invited {
  id: number;
  inviter: string;
  /** The address that the link was mailed to. It is empty for the link that the moderator saw. */
  provenEmail: string;
}

/** An invitation is worth only as much as its inviter's role, so that a ban or a demotion leaves no way back in. */
export async function checkInvitation({ store }: Wiki, token: string, db = store.read): Promise<Invited> {
  const invitation = await findInvitation(db, tokenHash(token.slice(0, TOKEN_LENGTH)));
  const inviter = invitation && (await findAccount(db, invitation.inviterId));
  if (!invitation || !inviter || !moderates(inviter))
    throw new Refusal(
      'missing',
      'This invitation has been used or withdrawn, or has expired. If you have made your account, log in. Otherwise ask for a new invitation.',
    );
  const provenEmail = tokenHash(token) === invitation.mailedHash ? invitation.email : '';
  return { id: invitation.id, inviter: inviter.name, provenEmail };
}

/** Call it in the transaction that makes the account. Writers take turns, so only one account can come of it. */
export async function useInvitation(wiki: Wiki, db: Db, token: string, { name }: Account): Promise<void> {
  const { id, inviter } = await checkInvitation(wiki, token, db);
  await deleteInvitation(db, id);
  await logAct(db, name, 'accept-invitation', inviter);
}
