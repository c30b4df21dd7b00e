import { SMTPServer } from 'smtp-server';
import { afterAll, beforeAll } from 'vitest';

function parse(raw, to) {
  const [head, ...body] = raw.split('\r\n\r\n');
  const lines = head.replace(/\r\n[ \t]+/g, ' ').split('\r\n');
  const headers = Object.fromEntries(
    lines.map((line) => /^(.*?): (.*)/.exec(line)).map(([, name, value]) => [name.toLowerCase(), value]),
  );
  const quoted = body.join('\r\n\r\n');
  const text =
    headers['content-transfer-encoding'] === 'quoted-printable'
      ? decodeURIComponent(quoted.replaceAll('=\r\n', '').replaceAll('%', '%25').replaceAll('=', '%'))
      : quoted;
  return { to, headers, text: text.replaceAll('\r\n', '\n') };
}

/** An SMTP server for the tests of a file. While `isDown` it turns every connection away, and it refuses `unknown`. */
export function withMailbox() {
  const mailbox = { mails: [], unknown: new Set(), isDown: false };
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 1,
    onConnect: (_, done) => done(mailbox.isDown && Object.assign(new Error('Away'), { responseCode: 421 })),
    onRcptTo: ({ address }, _, done) => done(mailbox.unknown.has(address) && new Error('No such user')),
    async onData(stream, { envelope }, done) {
      mailbox.mails.push(parse(Buffer.concat(await stream.toArray()).toString(), envelope.rcptTo[0].address));
      done();
    },
  });
  beforeAll(async () => {
    await new Promise((resolve) => smtp.listen(0, '127.0.0.1', resolve));
    mailbox.settings = { url: `smtp://127.0.0.1:${smtp.server.address().port}`, from: 'wiki@example.org' };
  });
  afterAll(() => new Promise((resolve) => smtp.close(resolve)));
  return mailbox;
}
