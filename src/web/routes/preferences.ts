import { setEmail, setPassword } from '../../accounts/accounts.js';
import { startLogin } from '../../accounts/logins.js';
import { passwordMatches } from '../../accounts/passwords.js';
import { accountToReset, resetPassword } from '../../accounts/resets.js';
import { Refusal } from '../../refusal.js';
import type { Account } from '../../store/accounts.js';
import { type Fresh, redirect } from '../answer.js';
import { actOrShow } from '../errors.js';
import { requireAccount } from '../guards.js';
import { loginCookie } from '../login-cookie.js';
import type { Visit } from '../visit.js';

export function form(visit: Visit, message?: string): Fresh {
  const { account, fields, site } = visit;
  const here = site.urls.site('preferences');
  if (!account) return redirect(site.urls.site('login', { next: here }), 302);
  const email = message && fields.has('email') ? fields.typed('email') : account.email;
  return visit.page('preferences', {
    heading: 'Preferences',
    here,
    email,
    changed: fields.typed('changed'),
    message,
  });
}

/** A stolen cookie must not be enough to take over the account, nor to guess its password at leisure. */
async function withPresentPassword(
  visit: Visit,
  change: (account: Account) => Promise<Fresh>,
): Promise<Fresh> {
  const account = await requireAccount(visit);
  const act = async (): Promise<Fresh> => {
    const { limits } = visit.site;
    const actor = { address: visit.address, name: account.name };
    await limits.spend('failed logins', actor);
    if (!(await passwordMatches(visit.fields.text('password'), account.passwordHash))) {
      throw new Refusal('forbidden', 'Your present password is wrong.');
    }
    await limits.forgiveLogins(actor);
    return change(account);
  };
  return actOrShow(visit, act, (message) => form(visit, message));
}

function newPassword({ fields }: Visit): string {
  const password = fields.text('new-password');
  if (password !== fields.text('confirm-password'))
    throw new Refusal('invalid', 'The two new passwords differ.');
  return password;
}

/** A new password has ended all the account's logins, so this browser gets a new one. */
async function passwordChanged({ site }: Visit, account: Account): Promise<Fresh> {
  const cookie = loginCookie(site.urls.roots, await startLogin(site.store, account));
  return redirect(site.urls.site('preferences', { changed: 'password' }), 303, cookie);
}

export function changePassword(visit: Visit): Promise<Fresh> {
  return withPresentPassword(visit, async (account) =>
    passwordChanged(visit, await setPassword(visit.site.store, account, newPassword(visit))),
  );
}

export function changeEmail(visit: Visit): Promise<Fresh> {
  return withPresentPassword(visit, async (account) => {
    await setEmail(visit.site.store, account, visit.fields.text('email'));
    return redirect(visit.site.urls.site('preferences', { changed: 'email' }));
  });
}

export async function resetForm(visit: Visit, message?: string): Promise<Fresh> {
  const token = visit.fields.text('token');
  const { name } = await accountToReset(visit.site.store.read, token);
  return visit.page('reset-password', { heading: 'Choose a new password', name, token, message });
}

export function reset(visit: Visit): Promise<Fresh> {
  const act = async (): Promise<Fresh> =>
    passwordChanged(
      visit,
      await resetPassword(visit.site.store, visit.fields.text('token'), newPassword(visit)),
    );
  return actOrShow(visit, act, (message) => resetForm(visit, message));
}
