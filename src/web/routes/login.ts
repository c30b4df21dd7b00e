import { addAccount, applicationOf } from '../../accounts/accounts.js';
import { assertNotBanned } from '../../accounts/bans.js';
import { authenticate, endLogin, startLogin } from '../../accounts/logins.js';
import { mailResetLink } from '../../accounts/resets.js';
import { Refusal } from '../../refusal.js';
import { staff } from '../../store/accounts.js';
import { type Fresh, redirect } from '../answer.js';
import { actOrShow } from '../errors.js';
import { assertHuman, questionFor } from '../guards.js';
import { loginCookie, loginToken } from '../login-cookie.js';
import type { Visit } from '../visit.js';

/** The page that the visitor came from, as a path, if it is one of this wiki's. Else the front page. */
function returnPath({ fields, request, site }: Visit): string {
  const { origin } = site.urls.roots;
  const root = site.urls.local('');
  const wanted = fields.typed('next') || request.headers.referer || root;
  if (!URL.canParse(wanted, origin)) return root;
  const url = new URL(wanted, origin);
  const ours = (url.origin === origin || url.host === request.headers.host) && url.pathname.startsWith(root);
  const isLoginPage = /^site\/(login|logout|register|do-register|reset-password)$/.test(
    url.pathname.slice(root.length),
  );
  return ours && !isLoginPage && !/^\/[/\\]/.test(url.pathname) ? url.pathname + url.search : root;
}

function returnWithCookie(visit: Visit, token?: string): Fresh {
  return redirect(returnPath(visit), 303, loginCookie(visit.site.urls.roots, token));
}

export async function form(visit: Visit, notes: { message?: string; notice?: string } = {}): Promise<Fresh> {
  const { site, fields } = visit;
  const helpers = site.mailer ? [] : (await staff(site.store.read)).map(({ name }) => name);
  return visit.page('login', {
    heading: 'Log in',
    name: fields.typed('name'),
    next: returnPath(visit),
    helpers,
    ...notes,
  });
}

export function logInOrAskReset(visit: Visit): Promise<Fresh> {
  const act = visit.fields.has('reset-pw') ? askReset : logIn;
  return actOrShow(
    visit,
    () => act(visit),
    (message) => form(visit, { message }),
  );
}

async function logIn(visit: Visit): Promise<Fresh> {
  const { store, limits } = visit.site;
  const [name, password] = [visit.fields.text('name'), visit.fields.text('password')];
  const actor = { address: visit.address, name };
  await limits.spend('failed logins', actor);
  const account = await authenticate(store.read, name, password);
  await limits.forgiveLogins(actor);
  return returnWithCookie(visit, await startLogin(store, account, password));
}

async function askReset(visit: Visit): Promise<Fresh> {
  const { store, limits, mailer, settings, urls, log } = visit.site;
  if (!mailer)
    return form(visit, {
      notice: 'This wiki sends no mail, so it cannot send you a link. See below whom to ask.',
    });
  const name = visit.fields.text('name');
  if (name.trim() === '')
    throw new Refusal('invalid', "Give your account's name, and a link goes to its e-mail address.");
  await limits.spend('reset mails', { address: visit.address, name });

  // Not awaited: the time that it takes would tell whether the account exists.
  const linkTo = (token: string): string => urls.absolute(urls.site('reset-password', { token }));
  mailResetLink(store, mailer, { name, wikiName: settings.name, linkTo }).catch((error: Error) =>
    log.error({ cause: error.message }, 'A reset link could not be mailed.'),
  );
  return form(visit, {
    notice: 'If that account exists and has an e-mail address, a link is on its way. It works for an hour.',
  });
}

export function logoutForm(visit: Visit): Fresh {
  return visit.page('logout', { heading: 'Log out', next: returnPath(visit) });
}

export async function logOut(visit: Visit): Promise<Fresh> {
  const token = loginToken(visit.request.headers.cookie);
  if (token && visit.account) await endLogin(visit.site.store, token);
  return returnWithCookie(visit);
}

function assertOpen({ site }: Visit): void {
  if (site.settings.registration === 'closed') {
    throw new Refusal(
      'forbidden',
      'Registration is closed. Whoever runs this wiki can make an account for you.',
    );
  }
}

export async function registerForm(visit: Visit, message?: string): Promise<Fresh> {
  assertOpen(visit);
  const { fields } = visit;
  return visit.page('register', {
    heading: 'Register',
    name: fields.typed('name'),
    email: fields.typed('email'),
    next: returnPath(visit),
    question: await questionFor(visit),
    message,
  });
}

export function register(visit: Visit): Promise<Fresh> {
  const { fields, site, address } = visit;
  assertOpen(visit);
  const act = async (): Promise<Fresh> => {
    await assertNotBanned(site.store.read, visit.account, address);
    const application = applicationOf({
      name: fields.text('name'),
      email: fields.optional('email') ?? '',
      password: fields.text('password'),
    });
    await site.limits.spend('registrations', { address });
    await assertHuman(visit);
    return returnWithCookie(visit, await startLogin(site.store, await addAccount(site.store, application)));
  };
  return actOrShow(visit, act, (message) => registerForm(visit, message));
}
