import type { IncomingHttpHeaders } from 'node:http';
import { moderates } from '../accounts/accounts.js';
import { assertNotBanned } from '../accounts/bans.js';
import type { Question } from '../accounts/questions.js';
import { Refusal } from '../refusal.js';
import type { Account } from '../store/accounts.js';
import type { Visit } from './visit.js';

/** A request with neither header is a script's, and no browser can be made to send one. */
export function assertSameSite(headers: IncomingHttpHeaders, ownOrigin: string): void {
  const { origin, host, 'sec-fetch-site': site } = headers;
  const same = site
    ? site === 'same-origin' || site === 'none'
    : origin === undefined || origin === ownOrigin || isAt(origin, host);
  if (!same) throw new Refusal('forbidden', 'This form was sent from another site, so nothing was changed.');
}

/** A proxy may pass the host on in capitals, or with the port that goes without saying. */
function isAt(origin: string, host: string | undefined): boolean {
  if (host === undefined || !URL.canParse(origin)) return false;
  const url = new URL(origin);
  const addressed = `${url.protocol}//${host}`;
  return URL.canParse(addressed) && new URL(addressed).host === url.host;
}

/** The signed-in account, which may write. */
export async function requireAccount({ account, address, site }: Visit): Promise<Account> {
  if (!account) throw new Refusal('forbidden', 'Log in first.');
  await assertNotBanned(site.store.read, account, address);
  return account;
}

export async function requireModerator(visit: Visit): Promise<Account> {
  if (!moderates(visit.account)) throw new Refusal('forbidden', 'Only moderators can do that.');
  return requireAccount(visit);
}

export async function assertMayEdit({ account, address, site }: Visit): Promise<void> {
  const { editPolicy } = site.settings;
  if (editPolicy === 'nobody') throw new Refusal('forbidden', 'This wiki is closed to editing.');
  if (editPolicy === 'accounts' && !account)
    throw new Refusal('forbidden', 'You must be logged in to edit this wiki.');
  await assertNotBanned(site.store.read, account, address);
}

/** The last check before a change by anyone, because it uses up the question. */
export async function admitChange(visit: Visit): Promise<void> {
  await visit.site.limits.spend('saves', visit.actor);
  if (!visit.account) await assertHuman(visit);
}

export async function assertHuman({ site, fields }: Visit): Promise<void> {
  if (!site.questions) return;
  if (fields.typed('website') !== '') {
    throw new Refusal(
      'forbidden',
      'A field that is meant to stay empty was filled in, perhaps by your browser. Please try again.',
    );
  }
  await site.questions.check(fields.typed('question'), fields.typed('answer'));
}

/** What `views/parts/question.eta` shows: the question that was sent, with its answer, while it holds. */
export async function questionFor({
  site,
  fields,
}: Visit): Promise<(Question & { answer: string }) | undefined> {
  const { questions } = site;
  if (!questions) return undefined;
  const token = fields.typed('question');
  const question = await questions.repeat(token).catch(() => questions.ask());
  return { ...question, answer: question.token === token ? fields.typed('answer').slice(0, 100) : '' };
}

/** The same, for a form that asks only anonymous editors. */
export async function questionForEditor(visit: Visit): ReturnType<typeof questionFor> {
  return seemsSignedIn(visit) ? undefined : questionFor(visit);
}

/** For showing a form, never for allowing a change: after an obstacle, it takes the sent form's word. */
export function seemsSignedIn(visit: Visit): boolean {
  return !!visit.account || (!!visit.obstacle && visit.fields.has('signed-in'));
}
