import type { FastifyRequest, RouteOptions } from 'fastify';
import { TOKEN_PREFIX } from '../../accounts/api-tokens.js';
import { Refusal } from '../../refusal.js';
import { accountOfFeedToken } from '../../wiki/feed-tokens.js';
import { authorize, isOpenToAll, mayRead, READING, type Right } from '../../wiki/permissions.js';
import { isPrivate } from '../../wiki/wiki.js';
import { addressOf, contextOf, type RequestContext } from '../context.js';
import { bearerToken } from './bearers.js';
import { assertSameSite } from './same-site.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    access?: Right | ((request: FastifyRequest) => Right);
    /** The route is served while the database is down, if the wiki was last known to allow it to anybody. */
    noDatabase?: boolean;
    /** A `token` in the query stands in for a login. */
    feedToken?: boolean;
    /** An API token in `Authorization` identifies the account. A cookie never does, so any site may call the route. */
    bearer?: boolean;
    /** One of our API tokens may stand in for a login. Any other `Authorization` is a proxy's own business. */
    orBearer?: boolean;
    /** A form from another site is let through. */
    crossSite?: boolean;
    /** The body may take longer to arrive than others. */
    upload?: boolean;
  }
}

/** An `onRoute` hook that guards every route of every plugin. One that declares no access cannot be added. */
export function checkAccess(route: RouteOptions): void {
  const { access, noDatabase, feedToken, bearer: onlyBearer, orBearer, crossSite } = route.config ?? {};
  if (!access) throw new Error(`The route ${route.url} does not declare its access.`);
  const guard = async (request: FastifyRequest): Promise<void> => {
    const context = contextOf(request);
    const right = typeof access === 'function' ? access(request) : access;
    const bearer =
      onlyBearer ?? (orBearer && bearerToken(request.headers.authorization)?.startsWith(TOKEN_PREFIX));
    const token = feedToken && context.fields.has('token') ? context.fields.raw('token') : undefined;
    if (!noDatabase) await identify(context, { feedToken: token, bearer });
    else if (right !== 'public')
      await identify(context, { bearer }).catch((error: unknown) => {
        const isBadToken = error instanceof Refusal && error.kind === 'unauthorized';
        if (isBadToken || !isOpenToAll(context.wiki, right)) throw error;
      });
    if (request.method === 'POST' && !crossSite && !bearer)
      assertSameSite(request.headers, context.urls.roots.origin);
    if (isOpenToAll(context.wiki, right) || (right === 'read' && context.mayRead)) return;
    if (bearer && !context.account) throw tokenNeeded(right);
    if (token !== undefined && !context.account)
      throw new Refusal('forbidden', 'This feed address has ended. Preferences has your present ones.');
    await authorize(context.wiki, context.actor, right);
  };
  route.preValidation = [guard, route.preValidation ?? []].flat();
}

function tokenNeeded(right: Right): Refusal {
  const reason = READING.includes(right)
    ? 'This wiki is private, so reading needs a token.'
    : 'Writing needs a token.';
  return new Refusal(
    'unauthorized',
    `${reason} Make one in Preferences, and send it as "Authorization: Bearer TOKEN".`,
  );
}

/** Reads the site's version, and finds the account: by the API token on a `bearer` route, else by the feed token or the cookie. */
export function identify(
  context: RequestContext,
  { feedToken, bearer }: { feedToken?: string; bearer?: boolean } = {},
): Promise<void> {
  const { inProgress, versions, sessions, bearers, cookies } = context.services;
  context.lookup = 'failed';
  return inProgress.run(async () => {
    context.version = await versions.current();
    const { wiki, request } = context;
    if (bearer) {
      const token = bearerToken(request.headers.authorization);
      if (token !== undefined) Object.assign(context, await bearers.find(token, context.version));
    } else if (feedToken !== undefined) {
      context.account = await accountOfFeedToken(wiki, feedToken);
    } else {
      const [token] = cookies.sessionTokens(request.headers.cookie);
      if (token) context.account = await sessions.find(token, context.version);
    }
    const { account } = context;
    if (isPrivate(wiki)) context.isAdmitted = await mayRead(wiki, { account, address: addressOf(request) });
    context.lookup = 'done';
  });
}
