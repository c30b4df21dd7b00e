import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import { Visitor } from './visitor.js';

export const CLIENT = { clientId: 'the-wiki.example', clientSecret: 'a secret: +/%&=' };

const LOGIN_PAGE = `<!DOCTYPE html><html lang="en"><title>Provider</title><link rel="icon" href="data:,">
<main><form method="post"><label>Person <input name="subject"></label><button>Sign on</button></form></main>`;

/** A real OpenID Connect provider on loopback. Anybody can sign on as any subject, whose claims are in `people`. */
export class TestProvider {
  people = {};
  isDown = false;
  #server = createServer((request, response) => this.#answer(request, response));
  #provider;

  static async start() {
    const provider = new TestProvider();
    await once(provider.#server.listen(0, '127.0.0.1'), 'listening');
    provider.port = provider.#server.address().port;
    provider.issuer = `http://127.0.0.1:${provider.port}`;
    return provider;
  }

  /** Makes the wiki a client. Until then the provider is down. */
  admit(redirectUri) {
    const key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });
    this.#provider = new Provider(this.issuer, {
      clients: [
        { client_id: CLIENT.clientId, client_secret: CLIENT.clientSecret, redirect_uris: [redirectUri] },
      ],
      jwks: { keys: [key] },
      cookies: { keys: ['for tests'] },
      pkce: { required: () => true },
      claims: { email: ['email', 'email_verified'], profile: ['name', 'preferred_username'] },
      features: { devInteractions: { enabled: false } },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...this.people[sub] }) }),
    });
  }

  async #answer(request, response) {
    const provider = this.#provider;
    if (!provider || this.isDown) return void request.socket.destroy();
    if (!request.url.startsWith('/interaction/')) return provider.callback()(request, response);
    if (request.method === 'GET') return void response.setHeader('content-type', 'text/html').end(LOGIN_PAGE);
    const accountId = new URLSearchParams(await text(request)).get('subject');
    if (!accountId) return provider.interactionFinished(request, response, { error: 'access_denied' });
    const grant = new provider.Grant({ accountId, clientId: CLIENT.clientId });
    grant.addOIDCScope('openid profile email');
    await provider.interactionFinished(request, response, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  }

  /** Follows an authorization URL as this subject, or cancels with ''. Resolves to the path that it leads back to. */
  async signOn(url, subject) {
    const person = new Visitor(this.port);
    const pathOf = (address) => address.replace(/^http:\/\/[^/]+/, '');
    const form = pathOf((await person.get(pathOf(url))).headers.location);
    const resumed = pathOf((await person.post(form, { subject })).headers.location);
    return pathOf((await person.get(resumed)).headers.location);
  }

  close() {
    this.#server.close().closeAllConnections();
  }
}
