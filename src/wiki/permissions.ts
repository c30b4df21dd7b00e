import { assertAccountNotBanned, assertNotBanned, banOnAddress, banRefusal } from '../accounts/bans.js';
import type { CaptchaReply } from '../accounts/captcha.js';
import type { Activity } from '../accounts/rate-limits.js';
import { Refusal } from '../refusal.js';
import { type Account, findAccount, moderates } from '../store/accounts.js';
import { type ApiToken, findApiToken } from '../store/api-tokens.js';
import type { Article, Name } from '../store/articles.js';
import { findBan } from '../store/bans.js';
import type { Db } from '../store/db.js';
import type { Store } from '../store/store.js';
import { isPrivate, type Wiki, withPresentSettings } from './wiki.js';

/** Whoever asks for an operation. */
export interface Actor {
  address: string;
  account?: Account;
  /** The API token that the actor has come with. The account is then the one that `tokenBearer` gives. */
  apiToken?: ApiToken;
  /** The actor believes that they are logged in, so a change must not go out under their address. */
  expectsSession?: boolean;
  captcha?: CaptchaReply;
  /** The browser's device cookie. See `accounts/devices.ts`. */
  devices?: string;
  userAgent?: string;
  /** Gives the token in the session's cookie. */
  sessionToken?: () => string | undefined;
  /** Gives a signal that aborts once nobody waits for the result any more. */
  abandoned?: () => AbortSignal;
  /** While a page is built for the cache, reading an article or rendering markup adds here the tags of what it has read. */
  tags?: Set<string>;
}

type Rule = (actor: Actor, wiki: Wiki, db: Db) => void | Promise<void>;

const MAX_REMEMBERED_ADDRESSES = 10_000;

/** What every right on a private wiki starts with, except the ways in. A cached page passes it without a query. */
const member: Rule = async ({ account, address, expectsSession }, { addressBans, pseudonyms }, db) => {
  refuseUnless(
    account,
    expectsSession
      ? 'Your login has ended. Log in again in another tab and then send this again.'
      : 'This wiki is private. Log in first.',
  );
  const accountBan = account?.banned && (await findBan(db, account.name));
  if (accountBan)
    throw banRefusal(accountBan, pseudonyms, (name) => `The account "${name}" is banned from this wiki.`);
  if (moderates(account)) return;
  let ban = addressBans.get(address);
  if (ban === undefined) {
    ban = (await banOnAddress(db, address)) ?? null;
    if (addressBans.size >= MAX_REMEMBERED_ADDRESSES) addressBans.clear();
    addressBans.set(address, ban);
  }
  if (ban) throw banRefusal(ban, pseudonyms, (name) => `Your address is banned from this wiki (${name}).`);
};
const loggedIn: Rule = ({ account }) => refuseUnless(account && !account.closed, 'Log in first.');
const moderator: Rule = (actor) => assertModerator(actor, 'Only moderators can do that.');
const administrator: Rule = (actor) =>
  refuseUnless(isAdministrator(actor), 'Only administrators can do that.');
const accountNotBanned: Rule = ({ account }, { pseudonyms }, db) =>
  assertAccountNotBanned(db, account, pseudonyms);
const notBanned: Rule = ({ account, address }, { pseudonyms }, db) =>
  assertNotBanned(db, account, address, pseudonyms);
const registrationOpen: Rule = (_, { settings }) =>
  refuseUnless(settings.registration === 'open', 'Registration is closed. A moderator can invite you.');
const signOnMakesAccounts: Rule = (_, { settings }) =>
  refuseUnless(
    settings.oidcRegistration === 'open',
    'No account here is linked to this sign-on. If you have an account, log in with its password and link it in Preferences. Otherwise ask a moderator for an invitation.',
  );
const mayEdit: Rule = ({ account, expectsSession }, { settings: { editPolicy }, pseudonyms }) => {
  const author = pseudonyms ? 'a pseudonym' : 'your address';
  const anyway = editPolicy === 'anyone' ? `, or send this again to have ${author} shown as the author` : '';
  const ended = `Your login has ended. Log in again in another tab and then send this again${anyway}.`;
  refuseUnless(account ?? !expectsSession, ended);
  refuseUnless(editPolicy !== 'nobody', 'This wiki is closed to editing.');
  refuseUnless(account ?? editPolicy === 'anyone', 'You must be logged in to edit this wiki.');
};
const mayUpload: Rule = (actor, { settings: { uploadPolicy } }) => {
  refuseUnless(uploadPolicy !== 'nobody', 'This wiki is closed to uploads.');
  refuseUnless(
    actor.account ?? uploadPolicy === 'anyone',
    'You must be logged in to upload or change files.',
  );
  if (uploadPolicy === 'moderators') assertModerator(actor, 'Only moderators can upload or change files.');
};

/** Who may do what. Each route names one of these rights, and each operation checks one. */
const RIGHTS = {
  /** Logging in, resetting a password, and the files that those pages need. */
  public: [],
  read: [],
  'see-registration': [registrationOpen],
  register: [registrationOpen, notBanned],
  /** Making an account with an invitation, which the operation checks. */
  join: [notBanned],
  'join-by-sign-on': [signOnMakesAccounts, notBanned],
  'see-account': [loggedIn],
  'change-account': [loggedIn, accountNotBanned],
  edit: [mayEdit, notBanned],
  upload: [mayEdit, notBanned, mayUpload],
  moderate: [accountNotBanned, moderator],
  administer: [accountNotBanned, moderator, administrator],
} satisfies Record<string, Rule[]>;

export type Right = keyof typeof RIGHTS;

/** The only rights that a stranger can have on a private wiki. What they lead to must show nothing but its name and look. */
const WAYS_IN: Right[] = ['public', 'see-registration', 'register', 'join', 'join-by-sign-on'];

/** The rights that a read-only token has, and that a program may ask for without a token. */
export const READING: Right[] = ['public', 'read'];
/** The further rights of a token that may write. None reaches its account, so a leaked token cannot take that over. */
const WRITING_BY_TOKEN: Right[] = ['edit', 'upload'];

function assertTokenCovers({ readOnly }: ApiToken, right: Right): void {
  if (READING.includes(right)) return;
  refuseUnless(WRITING_BY_TOKEN.includes(right), 'A token cannot do that. Log in to the wiki instead.');
  refuseUnless(!readOnly, 'This token is read-only. Make one that may write in Preferences.');
}

export function needsMember(wiki: Wiki, right: Right): boolean {
  return isPrivate(wiki) && !WAYS_IN.includes(right);
}

function refuseUnless(allowed: unknown, message: string): void {
  if (!allowed) throw new Refusal('forbidden', message);
}

function assertModerator(actor: Actor, message: string): void {
  refuseUnless(
    isModerator(actor),
    actor.apiToken ? `${message} A token has no moderator's powers.` : message,
  );
}

export function isModerator({ account }: Pick<Actor, 'account'>): boolean {
  return moderates(account);
}

export function isAdministrator(actor: Pick<Actor, 'account'>): boolean {
  return isModerator(actor) && actor.account?.role === 'administrator';
}

/** The name that the actor's revisions and log entries bear. */
export function authorName({ account, address }: Actor): string {
  return account?.name ?? address;
}

/** Whether `authorize` would let anybody through, which spares a cached page the work. */
export function isOpenToAll(wiki: Wiki, right: Right): boolean {
  return RIGHTS[right].length === 0 && !needsMember(wiki, right);
}

export async function authorize(wiki: Wiki, actor: Actor, right: Right, db = wiki.store.read): Promise<void> {
  if (actor.apiToken) assertTokenCovers(actor.apiToken, right);
  if (needsMember(wiki, right)) await member(actor, wiki, db);
  for (const rule of RIGHTS[right]) await rule(actor, wiki, db);
}

export async function mayRead(wiki: Wiki, actor: Actor): Promise<boolean> {
  try {
    await authorize(wiki, actor, 'read');
    return true;
  } catch (error) {
    if (error instanceof Refusal && error.kind === 'forbidden') return false;
    throw error;
  }
}

/** The account without its role. A token stands for this, since it is kept by programs and passed through their hosts. */
export function asPlainMember(account: Account): Account {
  return { ...account, role: 'member' };
}

export type TokenBearer = Required<Pick<Actor, 'account' | 'apiToken'>>;

/** Who acts with the API token that has this hash. */
export async function tokenBearer(db: Db, hash: string): Promise<TokenBearer> {
  const apiToken = await findApiToken(db, hash);
  const account = apiToken && (await findAccount(db, apiToken.accountId));
  if (!apiToken || account?.closed !== null)
    throw new Refusal(
      'unauthorized',
      'This token is unknown, or has been revoked or ended by a new password. Make another in Preferences.',
    );
  return { account: asPlainMember(account), apiToken };
}

/** The actor with their account and token as they are now. */
async function reloaded(db: Db, actor: Actor): Promise<Actor> {
  if (actor.apiToken) return { ...actor, ...(await tokenBearer(db, actor.apiToken.hash)) };
  return { ...actor, account: actor.account && (await findAccount(db, actor.account.id)) };
}

/** Returns the store once the actor may read. With an activity, it counts against that rate limit. */
export async function readAs(wiki: Wiki, actor: Actor, activity?: Activity): Promise<Store> {
  await authorize(wiki, actor, 'read');
  if (activity) await wiki.limits.spend(activity, { address: actor.address, name: actor.account?.name });
  return wiki.store;
}

/** Runs a transaction that first checks the right, so that a ban, a demotion, a revoked token or a new policy cannot be outrun. */
export function writeAs<Result>(
  wiki: Wiki,
  actor: Actor,
  right: Right,
  work: (db: Db, actor: Actor) => Promise<Result>,
): Promise<Result> {
  return wiki.store.write(async (db) => {
    const current = await reloaded(db, actor);
    await authorize(await withPresentSettings(wiki, db), current, right, db);
    return work(db, current);
  });
}

/** Counts a change against the rate limit, and checks the captcha. Call it after validation: a captcha works once. */
export async function admitChange(wiki: Wiki, { account, address, captcha }: Actor): Promise<void> {
  await wiki.limits.spend('saves', { address, name: account?.name });
  if (!account) await wiki.captcha?.check(captcha);
}

/** What a page offers in place of the editor. It cannot know of a ban on an address, since such readers share one page. */
export function editOffer(
  { settings: { editPolicy } }: Wiki,
  actor: Pick<Actor, 'account'>,
  article?: Pick<Article, 'protected'>,
): 'edit' | 'log-in' | 'nothing' {
  if (editPolicy === 'nobody' || actor.account?.banned || (article?.protected && !isModerator(actor)))
    return 'nothing';
  return actor.account || editPolicy === 'anyone' ? 'edit' : 'log-in';
}

export function assertMayChange(article: Article | undefined, actor: Actor): void {
  if (article?.protected)
    assertModerator(actor, `"${article.title}" is protected: only moderators can change it.`);
}

/** Whoever takes an alias takes its links and readers, so protection covers an article's aliases too. */
export function assertMayTakeTitle(holder: Article | undefined, { key, title }: Name, actor: Actor): void {
  if (holder?.protected && holder.key !== key)
    assertModerator(
      actor,
      `"${title}" leads to the protected article "${holder.title}": only moderators can take that title.`,
    );
}

/** Whether the actor may set, change or lift a ban on an account with this role. */
export function outranks(actor: Actor, role: Account['role'] | undefined): boolean {
  return role === 'administrator' ? isAdministrator(actor) : isModerator(actor);
}

export function assertMayBan(target: Account, actor: Actor): void {
  if (target.id === actor.account?.id) throw new Refusal('invalid', 'You cannot ban yourself.');
  refuseUnless(
    outranks(actor, target.role),
    'Only an administrator can ban an administrator, or change or lift that ban.',
  );
}
