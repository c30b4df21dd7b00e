// Confirming an e-mail address. Mail scanners follow links, so the link only shows a button.
import type { Account } from '../../accounts/accounts.js';
import type { LinkMailer } from '../../accounts/confirmations.js';
import { Refusal } from '../../refusal.js';
import { addressToConfirm, askConfirmation, confirmEmail } from '../../wiki/own-account.js';
import type { RequestContext } from '../context.js';
import { redirect } from '../http/response.js';
import type { Handler } from '../router.js';

/** Mails links to a page that takes the secret in this parameter. Undefined if the wiki sends no mail. */
export function linkMailer(
  { services, wiki, urls }: RequestContext,
  page: string,
  parameter: string,
): LinkMailer | undefined {
  const { mailer, log } = services;
  if (!mailer) return undefined;
  return {
    send: (mail) =>
      mailer(mail).catch((error: Error) => {
        log.error({ cause: error.message }, `A link to /site/${page} could not be mailed.`);
        throw error;
      }),
    wikiName: wiki.settings.name,
    linkTo: (token) => urls.absolute(urls.site(page, { [parameter]: token })),
  };
}

/** Returns whether a mail went out. None does if there is nothing to confirm, or the wiki sends no mail. */
export async function mailLink(context: RequestContext, account: Account): Promise<boolean> {
  const mailer = linkMailer(context, 'confirm-email', 'token');
  return !!mailer && askConfirmation(context.wiki, context.actor, account, mailer);
}

/** A new member does not wait for the mail. If it fails, Preferences offers to send another. */
export function confirmInBackground(context: RequestContext, account: Account): void {
  mailLink(context, account).catch((error: Error) =>
    context.services.log.warn({ cause: error.message }, "A new member's address got no link to confirm it."),
  );
}

export const send: Handler = async (context) => {
  if (!(await mailLink(context, context.account as Account)))
    throw new Refusal(
      'invalid',
      context.services.mailer ? 'You have no address that needs confirming.' : 'This wiki sends no mail.',
    );
  return redirect(context.urls.site('preferences', { changed: 'link-mailed' }));
};

export const form: Handler = async (context) => {
  const token = context.fields.required('token');
  const email = await addressToConfirm(context.wiki, token);
  return context.page('confirm-email', { heading: 'Confirm your address', confidential: true, email, token });
};

export const submit: Handler = async (context) => {
  const email = await confirmEmail(context.wiki, context.fields.required('token'));
  return context.page('confirm-email', { heading: 'Your address is confirmed', confidential: true, email });
};
