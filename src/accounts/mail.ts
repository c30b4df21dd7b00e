export type Mailer = (mail: { to: string; subject: string; text: string }) => Promise<void>;

const TIMEOUT_MS = 10_000;

export function smtpMailer(url: string, from: string): Mailer {
  return async ({ to, subject, text }) => {
    const { createTransport } = await import('nodemailer');
    const transport = createTransport({
      url,
      connectionTimeout: TIMEOUT_MS,
      greetingTimeout: TIMEOUT_MS,
      socketTimeout: TIMEOUT_MS,
    });
    await transport.sendMail({ from, to: { name: '', address: to }, subject, text });
  };
}
