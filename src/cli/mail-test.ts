import { isEmailAddress } from '../accounts/accounts.js';
import { smtpMailer } from '../mailer.js';
import { Refusal } from '../refusal.js';
import { type MailFlags, mailSettings } from './settings.js';

export async function mailTest(address: string, flags: MailFlags): Promise<void> {
  const settings = mailSettings(flags);
  if (!settings) throw new Refusal('invalid', 'No mail server is set. Give --smtp-url and --mail-from.');
  if (!isEmailAddress(address)) throw new Refusal('invalid', `"${address}" is not an e-mail address.`);
  await smtpMailer(settings)({
    to: address,
    subject: 'A test of the mail settings',
    text: 'This mail was sent by "cliki mail-test". The wiki can send mail.',
  });
  console.log(`The mail server accepted a mail to ${address}. If none arrives, look in that server's log.`);
}
