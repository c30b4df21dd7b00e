import { Refusal } from '../../refusal.js';
import { renewFeedAddresses } from '../../wiki/feed-tokens.js';
import {
  changeEmail,
  changePassword,
  type Login,
  nameToReset,
  resetPassword,
} from '../../wiki/own-account.js';
import { mailStatus } from '../../wiki/watching/mail-choice.js';
import type { RequestContext } from '../context.js';
import { redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';

const NOTICES = new Map([
  ['password', 'Your password is changed, and your other logins are ended.'],
  ['email', 'Your e-mail address is changed.'],
  ['mail', 'Your choice of mail is saved.'],
  ['feeds', 'Your feeds have new addresses, and the old ones have ended.'],
]);

export async function form(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { account, fields, urls } = context;
  if (refusal && !account) throw refusal;
  return context.page('preferences', {
    heading: 'Preferences',
    confidential: true,
    here: urls.site('preferences'),
    email: refusal && fields.has('email') ? fields.raw('email') : (account?.email ?? ''),
    feedToken: account?.feedToken ?? '',
    mail: await mailStatus(context.wiki, context.actor),
    notice: NOTICES.get(fields.raw('changed')),
    message: refusal?.message,
  });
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
  const { wiki, actor, fields } = context;
  return passwordChanged(
    context,
    await changePassword(wiki, actor, fields.required('password'), newPassword(context)),
  );
};

export const email: Handler = async ({ wiki, actor, fields, urls }) => {
  await changeEmail(wiki, actor, fields.required('password'), fields.required('email'));
  return redirect(urls.site('preferences', { changed: 'email' }));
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
