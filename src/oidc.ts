// The wiki as a client of one OpenID Connect provider: the code flow, with PKCE, state and nonce.
import type * as OpenId from 'openid-client';
import { Refusal } from './refusal.js';

const TIMEOUT_SECONDS = 10;
/** The provider's metadata is kept only briefly, so that the wiki can tell a visitor when the provider is down. */
const METADATA_MS = 60_000;
const MAX_CLAIM_LENGTH = 255;

export interface OidcSettings {
  /** An `https://` URL, or an `http://` one on loopback. */
  issuer: string;
  clientId: string;
  clientSecret: string;
  /** The provider's name, for buttons. */
  label: string;
}

/** The random values that tie the provider's answer to the browser that asked. */
export interface Checks {
  state: string;
  nonce: string;
  verifier: string;
}

/** What the provider says of a person. Only `issuer` and `subject` say who it is; the others may be empty. */
export interface Claims {
  issuer: string;
  subject: string;
  name: string;
  email: string;
  emailVerified: boolean;
}

type Connection = { client: typeof OpenId; config: OpenId.Configuration };

/** Asks the provider nothing, and loads no library, until somebody signs on. */
export class OidcProvider {
  readonly #settings: OidcSettings;
  #connection?: { until: number; ready: Promise<Connection> };

  /** `report` gets the cause of each failure, for the operator. It holds no secret. */
  constructor(
    settings: OidcSettings,
    private readonly report: (cause: string) => void,
  ) {
    this.#settings = settings;
  }

  get label(): string {
    return this.#settings.label;
  }

  hasIssued({ issuer }: Pick<Claims, 'issuer'>): boolean {
    return URL.parse(issuer)?.href === new URL(this.#settings.issuer).href;
  }

  /** Where to send the browser, and what to keep until it returns. */
  async begin(redirectUri: string): Promise<{ url: string; checks: Checks }> {
    try {
      const { client, config } = await this.#connect();
      const checks = {
        state: client.randomState(),
        nonce: client.randomNonce(),
        verifier: client.randomPKCECodeVerifier(),
      };
      const url = client.buildAuthorizationUrl(config, {
        redirect_uri: redirectUri,
        scope: 'openid profile email',
        state: checks.state,
        nonce: checks.nonce,
        code_challenge: await client.calculatePKCECodeChallenge(checks.verifier),
        code_challenge_method: 'S256',
      });
      return { url: url.href, checks };
    } catch (error) {
      throw this.#refusalFor(error);
    }
  }

  /** `answer` is the redirect URI with the query that the browser came back with. */
  async finish(answer: URL, { state, nonce, verifier }: Checks): Promise<Claims> {
    try {
      const { client, config } = await this.#connect();
      const tokens = await client.authorizationCodeGrant(config, answer, {
        expectedState: state,
        expectedNonce: nonce,
        pkceCodeVerifier: verifier,
      });
      // Expecting a nonce makes the library insist on an ID token.
      const token = tokens.claims() as OpenId.IDToken;
      if (textOf(token.sub) === '') throw new Error('The ID token has no usable subject.');
      // Many providers keep the profile out of the ID token. A person can sign on without it.
      const profile =
        (token.email && nameIn(token)) || !config.serverMetadata().userinfo_endpoint
          ? undefined
          : await client
              .fetchUserInfo(config, tokens.access_token, token.sub)
              .catch((error: unknown) => void this.report(causeOf(error)));
      const { email, email_verified: verified } = profile?.email ? profile : token;
      return {
        issuer: token.iss,
        subject: token.sub,
        name: nameIn({ ...token, ...profile }),
        email: textOf(email),
        emailVerified: verified === true || verified === 'true',
      };
    } catch (error) {
      throw this.#refusalFor(error);
    }
  }

  #connect(): Promise<Connection> {
    if (!this.#connection || this.#connection.until <= Date.now()) {
      const ready = discover(this.#settings);
      this.#connection = { until: Date.now() + METADATA_MS, ready };
      ready.catch(() => (this.#connection = undefined));
    }
    return this.#connection.ready;
  }

  #refusalFor(error: unknown): Refusal {
    const { error: code } = error as { error?: unknown };
    if (code === 'access_denied')
      return new Refusal('forbidden', `The sign-on was cancelled, or ${this.label} did not allow it.`);
    this.report(causeOf(error));
    if (code === 'invalid_grant')
      return new Refusal('invalid', 'This sign-on has expired or has been used. Start it again.');
    return new Refusal(
      'unavailable',
      `The wiki could not reach ${this.label}, or got an answer that it cannot accept. Try again later, or use a password. The wiki's log has the cause.`,
    );
  }
}

async function discover({ issuer, clientId, clientSecret }: OidcSettings): Promise<Connection> {
  const client = await import('openid-client');
  const url = new URL(issuer);
  // HTTP Basic is the standard's default. The library's own also escapes "-" and ".", which not every provider undoes.
  const authenticate: OpenId.ClientAuth = (server, metadata, body, headers) => {
    if (server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') === false)
      return client.ClientSecretPost(clientSecret)(server, metadata, body, headers);
    headers.set('authorization', `Basic ${btoa([clientId, clientSecret].map(encodeURIComponent).join(':'))}`);
  };
  const config = await client.discovery(url, clientId, undefined, authenticate, {
    timeout: TIMEOUT_SECONDS,
    execute: url.protocol === 'http:' ? [client.allowInsecureRequests] : [],
  });
  return { client, config };
}

function textOf(claim: unknown): string {
  const isText = typeof claim === 'string' && claim.isWellFormed() && !/\p{Cc}/u.test(claim);
  return isText && claim.length <= MAX_CLAIM_LENGTH ? claim : '';
}

/** A user name that is an e-mail address is passed over, because every edit would publish it. */
function nameIn({ preferred_username: user, name, nickname }: Record<string, unknown>): string {
  return [user, name, nickname].map(textOf).find((text) => text.trim() !== '' && !text.includes('@')) ?? '';
}

/** Only messages and OAuth's error codes are taken: the errors' other fields can hold tokens. */
function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return '';
  const { error: code, status } = error as { error?: unknown; status?: unknown };
  const hint =
    code === 'invalid_client' || status === 401 ? 'check --oidc-client-id and --oidc-client-secret' : '';
  return [error.message, textOf(code), hint, causeOf(error.cause)].filter(Boolean).join(': ');
}
