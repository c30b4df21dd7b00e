import { isIPv4 } from 'node:net';

const SMTP_TIMEOUT_MS = 10_000;

export interface MailSettings {
  /** An `smtp://` or `smtps://` URL. Nodemailer takes its query as options. */
  url: string;
  from: string;
}

export interface Mail {
  to: string;
  subject: string;
  text: string;
  /** The same each time that one mail is tried, so that a mailbox can drop a second copy. */
  messageId?: string;
  /** The URL at which a POST stops such mail (RFC 8058). It must be in ASCII. */
  unsubscribe?: string;
}

/** Sends one plain-text mail. It rejects with a `MailError`. */
export type Mailer = (mail: Mail) => Promise<void>;

/** Its message tells the operator what is wrong, and holds no password. */
export class MailError extends Error {
  constructor(
    message: string,
    /** The server works, but will not take this recipient or this text. Other mails may well pass. */
    readonly wasRefused: boolean,
    cause: unknown,
  ) {
    super(message, { cause });
  }
}

/** What Nodemailer adds to its errors. */
interface SmtpError extends Error {
  code?: string;
  command?: string;
  responseCode?: number;
}

export function smtpMailer(settings: MailSettings): Mailer {
  const url = new URL(settings.url);
  // This goes in the URL because Nodemailer prefers the URL's options to any others.
  if (url.password && !isLoopback(url.hostname)) url.searchParams.set('requireTLS', 'true');
  return async ({ to, subject, text, messageId, unsubscribe }) => {
    const { createTransport } = await import('nodemailer');
    const transport = createTransport({
      url: url.href,
      dnsTimeout: SMTP_TIMEOUT_MS,
      connectionTimeout: SMTP_TIMEOUT_MS,
      greetingTimeout: SMTP_TIMEOUT_MS,
      socketTimeout: SMTP_TIMEOUT_MS,
    });
    try {
      const headers = unsubscribe === undefined ? undefined : listHeaders(unsubscribe);
      await transport.sendMail({
        from: settings.from,
        to: { name: '', address: to },
        subject,
        text,
        messageId,
        headers,
      });
    } catch (error) {
      const fault = faultOf(error as SmtpError);
      const message = `The mail server ${url.host} ${fault} (${(error as Error).message.trim()})`;
      throw new MailError(message, isRefusal(error as SmtpError), error);
    } finally {
      transport.close();
    }
  };
}

function listHeaders(unsubscribe: string): Record<string, string | { prepared: true; value: string }> {
  return {
    // Folding would put a space before the URL, or in it, and some providers then offer no button.
    'List-Unsubscribe': { prepared: true, value: `<${unsubscribe}>` },
    'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
    // This keeps replies such as "out of office" away (RFC 3834).
    'Auto-Submitted': 'auto-generated',
  };
}

/** With 421, a server says that it is closing down, whatever it was asked. */
function isRefusal({ command, responseCode }: SmtpError): boolean {
  return (command === 'RCPT TO' || command === 'DATA') && responseCode !== undefined && responseCode !== 421;
}

export function isLoopback(host: string): boolean {
  return /^(localhost|\[::1\])$/i.test(host) || (isIPv4(host) && host.startsWith('127.'));
}

/** Completes a sentence that starts with the mail server. */
function faultOf({ code, command, responseCode, message }: SmtpError): string {
  if (code === 'ETLS' && responseCode)
    return 'offers no STARTTLS, and a password is sent in clear only to a loopback address. Use smtps://, or a port with STARTTLS.';
  if (code === 'EAUTH') return 'refused the user or the password in --smtp-url.';
  if (responseCode === 530) return 'wants a user and a password in --smtp-url, or TLS.';
  if (command === 'MAIL FROM') return 'refused the sender, --mail-from.';
  if (command === 'RCPT TO') return 'refused the recipient.';
  if (responseCode) return 'refused the mail.';
  if (/altnames/.test(message))
    return 'has a certificate for another name. Use that name in --smtp-url, or add ?tls.servername=NAME.';
  if (/certificate has expired/.test(message)) return 'has a certificate that has expired.';
  if (/certificate/.test(message))
    return "has a certificate that is not trusted. Name its file, or its authority's, in NODE_EXTRA_CA_CERTS.";
  if (/wrong version number|packet length too long/.test(message))
    return 'does not start with TLS on this port. Use smtp:// instead of smtps://.';
  if (/Greeting never received/.test(message) || message === 'Timeout')
    return 'does not answer. If this port starts with TLS, use smtps://.';
  return 'could not be reached. Check the host and the port in --smtp-url.';
}
