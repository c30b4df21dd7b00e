import type { FastifyReply, FastifyRequest } from 'fastify';
import { overloaded } from '../gate.js';
import type { Answer } from './answer.js';
import { asRefusal, errorPage } from './errors.js';
import { KnownLogins } from './known-logins.js';
import { StateWatcher } from './state.js';
import { assertSameSite } from './guards.js';
import { loginToken } from './login-cookie.js';
import type { Route } from './route-table.js';
import { send } from './send.js';
import type { Site } from './site.js';
import { Visit } from './visit.js';

const MAX_IN_PROGRESS = 2_000;

/** Takes a request from its route to its answer: finds out who asks, runs the handler, and sends the result. */
export class Dispatcher {
  /** Once set, each answer ends its connection. */
  closing = false;
  #inProgress = 0;
  readonly #watcher: StateWatcher;
  readonly #logins: KnownLogins;

  constructor(private readonly site: Site) {
    this.#watcher = new StateWatcher(site.store.read, site.settings.data);
    this.#logins = new KnownLogins(site.store.read);
  }

  async serve({ kind, handler }: Route, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const visit = new Visit(this.site, request, this.#watcher.lastKnown);
    this.#inProgress++;
    try {
      try {
        if (kind !== 'file') await this.#identify(visit);
        if (request.method === 'POST') assertSameSite(request.headers, this.site.urls.roots.origin);
      } catch (error) {
        if (kind !== 'editor') throw error;
        visit.obstacle = asRefusal(this.site, error);
      }
      const answer = handler(visit);
      this.#send(request, reply, answer instanceof Promise ? await answer : answer);
    } catch (error) {
      if (kind === 'file') await this.refuse(error, request, reply);
      else this.#send(request, reply, errorPage(visit, error));
    } finally {
      this.#inProgress--;
    }
  }

  /** For an error that came before anybody asked who the visitor is. */
  async refuse(error: unknown, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const visit = new Visit(this.site, request, this.#watcher.lastKnown);
    // Without the database the page lacks the visitor's name, and still has its reason.
    await this.#identify(visit).catch(() => undefined);
    // The rest of a refused body may still be on its way.
    if (!request.raw.complete) reply.raw.setHeader('connection', 'close');
    this.#send(request, reply, errorPage(visit, error));
  }

  async #identify(visit: Visit): Promise<void> {
    if (this.#inProgress > MAX_IN_PROGRESS) throw overloaded();
    const state = (visit.state = await this.#watcher.current());
    const token = loginToken(visit.request.headers.cookie);
    if (token) visit.account = this.#logins.known(token, state) ?? (await this.#logins.find(token, state));
  }

  #send(request: FastifyRequest, reply: FastifyReply, answer: Answer): void {
    if (this.closing) reply.raw.setHeader('connection', 'close');
    send(request.raw, reply.hijack().raw, answer, this.site.securityHeaders);
  }
}
