import { once } from 'node:events';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { pino } from 'pino';
import { Refusal } from '../refusal.js';
import { wikiRow } from '../store/wiki-row.js';
import { Urls } from '../urls.js';
import { buildApp } from '../web/app.js';
import type { SiteSettings } from '../web/site.js';
import { addStarters } from '../wiki/starters.js';
import { openWiki, withWiki } from './open-wiki.js';
import { assertSecretUrl, type ServeSettings } from './settings.js';
import { gentleCloser, stopSignal } from './stopping.js';

export async function serve(settings: ServeSettings): Promise<void> {
  const site = siteSettings(settings);
  const stop = stopSignal();
  const stopped = once(stop, 'abort');
  const log = pino(
    { level: settings.logLevel, base: undefined, timestamp: pino.stdTimeFunctions.isoTime },
    process.stdout,
  );
  const store = await openWiki(settings, { serving: true });
  try {
    if (!(await wikiRow(store.read)).indexed) {
      console.log('Rebuilding the links, topics and search index…');
      // Loaded only now, since it brings the parsers.
      const { rebuild } = await import('../wiki/rebuild.js');
      // On connections of its own, whose statements may take longer than a page's.
      await withWiki(settings, (patient) => rebuild(patient, stop));
    }
    if (stop.aborted) return;
    await addStarters(store, settings.name);

    const { baseUrl, host, port, hyperspecUrl } = settings;
    const basePath = baseUrl?.pathname.slice(0, -1) ?? '';
    const urls = new Urls({
      origin: baseUrl?.origin ?? originOf(host, port),
      basePath,
      hyperspec: hyperspecUrl,
    });
    const app = await buildApp(site, store, urls, log);
    const close = gentleCloser(app);
    const listening = originOf(host, await listen(app, host, port));
    // With port 0, the address is known only now.
    if (!baseUrl) urls.roots.origin = listening;
    console.log(`${settings.name} is at ${listening}${basePath}/${baseUrl ? `, for ${baseUrl.href}` : ''}`);

    await stopped;
    await close();
  } finally {
    await store.close();
  }
}

function siteSettings(settings: ServeSettings): SiteSettings {
  const { smtpUrl, mailFrom } = settings;
  assertSecretUrl('--smtp-url', smtpUrl, ['smtp', 'smtps']);
  if (smtpUrl && !mailFrom)
    throw new Refusal('invalid', '--smtp-url needs --mail-from, the address that mails are sent from.');
  if (mailFrom && !/^[^\r\n]*\S@\S[^\r\n]*$/.test(mailFrom))
    throw new Refusal('invalid', '--mail-from must be an e-mail address.');
  return {
    ...settings,
    captcha: settings.captcha === 'on',
    rateLimit: settings.rateLimit === 'on',
    mail: smtpUrl && mailFrom ? { url: smtpUrl, from: mailFrom } : undefined,
  };
}

function originOf(host: string, port: number): string {
  return `http://${isIPv6(host) ? `[${host}]` : host}${port === 80 ? '' : `:${port}`}`;
}

const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with --port.',
  EACCES: 'this user may not use that port. Choose another with --port.',
  EADDRNOTAVAIL: '--host is not an address of this machine.',
  ENOTFOUND: '--host is not a known name.',
};

/** Returns the port. */
async function listen(app: FastifyInstance, host: string, port: number): Promise<number> {
  await app.listen({ host, port }).catch(({ code = '', message }: NodeJS.ErrnoException) => {
    throw new Refusal('invalid', `Cannot listen on ${host} port ${port}: ${LISTEN_FAULTS[code] ?? message}`);
  });
  return (app.server.address() as AddressInfo).port;
}
