import { once } from 'node:events';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { pino } from 'pino';
import { Refusal } from '../refusal.js';
import { Urls } from '../urls.js';
import { buildApp } from '../web/app.js';
import type { ServerOptions, Services } from '../web/context.js';
import { addStarters } from '../wiki/maintenance/starters.js';
import { loadSettings, recordFixed } from '../wiki/settings/load.js';
import { offerSetup } from '../wiki/setup.js';
import type { Courier } from '../wiki/watching/courier.js';
import { openWiki, rebuildIfDue } from './open-wiki.js';
import { mailSettings, oidcSettings, type ServeSettings } from './settings.js';
import { gentleCloser, stoppable } from './stopping.js';

export function serve(settings: ServeSettings): Promise<void> {
  return stoppable((stop) => serveUntil(stop, settings));
}

async function serveUntil(stop: AbortSignal, settings: ServeSettings): Promise<void> {
  const options = serverOptions(settings);
  const stopped = once(stop, 'abort');
  const log = pino(
    { level: settings.logLevel, base: undefined, timestamp: pino.stdTimeFunctions.isoTime },
    process.stdout,
  );
  const store = await openWiki(settings, { serving: true });
  try {
    await rebuildIfDue(store, settings, stop);
    if (stop.aborted) return;
    const { name, readPolicy, registration } = await loadSettings(store.read, settings);
    await recordFixed(store, settings).catch(unlessDiskFull);
    await addStarters(store, name).catch(unlessDiskFull);
    const token = await offerSetup(store).catch(unlessDiskFull);

    const { baseUrl, host, port, hyperspecUrl } = settings;
    const basePath = baseUrl?.pathname.slice(0, -1) ?? '';
    const urls = new Urls({
      origin: baseUrl?.origin ?? originOf(host, port),
      basePath,
      hyperspec: hyperspecUrl,
    });
    const app = await buildApp(options, store, urls, log);
    const close = gentleCloser(app);
    const listening = originOf(host, await listen(app, host, port));
    // With port 0, the address is known only now.
    if (!baseUrl) urls.roots.origin = listening;
    if (token)
      console.error(
        `This wiki has no administrator. Make the first one at ${urls.absolute(urls.site('setup', { token }))}`,
      );
    // It may have been opened in the settings long before a flag made the wiki private.
    if (readPolicy === 'accounts' && registration === 'open' && !settings.registration)
      console.error(
        'This wiki is private, but its settings let anyone make an account, and so read it. Close registration there, or with --registration closed.',
      );
    console.log(`${name} is at ${listening}${basePath}/${baseUrl ? `, for ${baseUrl.href}` : ''}`);

    const courier = await startCourier(app.services);
    await stopped;
    await Promise.all([close(), courier?.stop()]);
  } finally {
    await store.close();
  }
}

/** A wiki without mail does not even load the courier. */
async function startCourier({ versions, urls, mailer, log }: Services): Promise<Courier | undefined> {
  if (!mailer) return undefined;
  const courier = new (await import('../wiki/watching/courier.js')).Courier(
    versions.lastKnown.wiki,
    urls,
    mailer,
    log,
  );
  courier.start();
  return courier;
}

/** A wiki on a full disk can still be read. */
function unlessDiskFull(error: unknown): undefined {
  if (!(error instanceof Refusal && error.kind === 'disk-full')) throw error;
}

function serverOptions(settings: ServeSettings): ServerOptions {
  return {
    ...settings,
    captcha: settings.captcha === 'on',
    rateLimit: settings.rateLimit === 'on',
    mail: mailSettings(settings),
    oidc: oidcSettings(settings),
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
