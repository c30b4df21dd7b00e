import { Refusal } from '../../refusal.js';
import { makeToken, ownTokens, revokeToken } from '../../wiki/api-tokens.js';
import { renewFeedAddresses } from '../../wiki/feed-tokens.js';
import {
  changeEmail,
  changePassword,
  closeOwnAccount,
  endLogin,
  endOtherLogins,
  type Login,
  nameToReset,
  resetPassword,
  waysIn,
} from '../../wiki/own-account.js';
import { mailStatus } from '../../wiki/watching/mail-choice.js';
import type { RequestContext } from '../context.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { mailLink } from './confirm-email.js';

const NOTICES = new Map([
  ['password', 'Your password is changed, and your other logins are ended. So are any tokens that you had.'],
  ['email', 'Your e-mail address is changed.'],
  ['mail', 'Your choice of mail is saved.'],
  ['email-mailed', 'Your e-mail address is changed, and a link to confirm it is on its way.'],
  [
    'email-unmailed',
    'Your e-mail address is changed, but the link to confirm it could not be mailed. Ask for it below.',
  ],
  ['link-mailed', 'A link to confirm your address is on its way. It works for a week.'],
  ['linked', 'Your account is linked, and you can now log in by single sign-on.'],
  ['unlinked', 'The sign-on is unlinked.'],
  ['login', 'That login is ended.'],
  ['logins', 'Your other logins are ended.'],
  ['token', 'That token is revoked.'],
  ['feeds', 'Your feeds have new addresses, and the old ones have ended.'],
]);

export async function form(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { account, fields, urls } = context;
  if (refusal && !account) throw refusal;
  const ways = await waysIn(context.wiki, context.actor);
  const { oidc } = context.services;
  return context.page('preferences', {
    heading: 'Preferences',
    confidential: true,
    here: urls.site('preferences'),
    email: refusal && fields.has('email') ? fields.raw('email') : (account?.email ?? ''),
    feedToken: account?.feedToken ?? '',
    mail: await mailStatus(context.wiki, context.actor),
    ...ways,
    tokens: await ownTokens(context.wiki, context.actor),
    asked: { label: fields.raw('label'), readOnly: fields.has('read-only') },
    address: account?.email ?? '',
    confirmed: !!account?.emailConfirmed,
    mayLink: !!oidc && !ways.identities.some((identity) => oidc.hasIssued(identity)),
    notice: NOTICES.get(fields.raw('changed')),
    message: refusal?.message,
  });
}

/** The forms of an account without a password have no field for it. */
export function presentPassword({ account, fields }: RequestContext): string {
  return account?.passwordHash === '' ? '' : fields.required('password');
}

function newPassword({ fields }: RequestContext): string {
  const typed = fields.required('new-password');
  if (typed !== fields.required('confirm-password'))
    throw new Refusal('invalid', 'The two new passwords differ.');
  return typed;
}

/** A new password has ended all the account's sessions, so this browser gets a new one. */
function passwordChanged({ urls, services }: RequestContext, login: Login): Response {
  return {
    ...redirect(urls.site('preferences', { changed: 'password' })),
    cookies: services.cookies.set(login),
  };
}

export const password: Handler = async (context) => {
  const { wiki, actor } = context;
  return passwordChanged(
    context,
    await changePassword(wiki, actor, presentPassword(context), newPassword(context)),
  );
};

export const email: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const account = await changeEmail(wiki, actor, presentPassword(context), fields.required('email'));
  const changed = await mailLink(context, account).then(
    (isMailed) => (isMailed ? 'email-mailed' : 'email'),
    (error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
      return 'email-unmailed';
    },
  );
  return redirect(urls.site('preferences', { changed }));
};

export const endOneLogin: Handler = async ({ wiki, actor, fields, urls }) => {
  await endLogin(wiki, actor, fields.required('login'));
  return redirect(urls.site('preferences', { changed: 'login' }));
};

export const endLogins: Handler = async ({ wiki, actor, urls }) => {
  await endOtherLogins(wiki, actor);
  return redirect(urls.site('preferences', { changed: 'logins' }));
};

/** Answers with a page: only the token's hash is stored, so no later page could show it. */
export const newToken: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const request = { label: fields.required('label'), readOnly: fields.has('read-only') };
  return context.page('new-token', {
    heading: 'Your new token',
    confidential: true,
    here: urls.site('preferences'),
    token: await makeToken(wiki, actor, presentPassword(context), request),
    ...request,
  });
};

export const revoke: Handler = async ({ wiki, actor, fields, urls }) => {
  await revokeToken(wiki, actor, fields.required('hash'));
  return redirect(urls.site('preferences', { changed: 'token' }));
};

export async function closeForm(context: RequestContext, refusal?: Refusal): Promise<Response> {
  if (refusal && !context.account) throw refusal;
  const { proof } = await waysIn(context.wiki, context.actor);
  return context.page('close-account', {
    heading: 'Close your account?',
    confidential: true,
    proof,
    message: refusal?.message,
  });
}

export const close: Handler = async (context) => {
  const { wiki, actor, urls, services } = context;
  await closeOwnAccount(wiki, actor, presentPassword(context));
  return { ...redirect(urls.site('login', { closed: 't' })), cookies: services.cookies.set() };
};

export const renewFeeds: Handler = async ({ wiki, actor, urls }) => {
  await renewFeedAddresses(wiki, actor);
  return redirect(urls.site('preferences', { changed: 'feeds' }));
};

export async function resetForm(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const token = context.fields.required('token');
  const name = await nameToReset(context.wiki, token);
  return context.page('reset-password', {
    heading: 'Choose a new password',
    confidential: true,
    name,
    token,
    message: refusal?.message,
  });
}

export const reset: Handler = async (context) =>
  passwordChanged(
    context,
    await resetPassword(context.wiki, context.actor, context.fields.required('token'), newPassword(context)),
  );
