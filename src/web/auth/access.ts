import type { FastifyRequest, RouteOptions } from 'fastify';
import { authorize, isOpenToAll, type Right } from '../../wiki/permissions.js';
import { contextOf, type RequestContext } from '../context.js';
import { assertSameSite } from './same-site.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    access?: Right | ((request: FastifyRequest) => Right);
    /** Nobody is looked up for this route, so it is served while the database is down. */
    noDatabase?: boolean;
    /** The body may take longer to arrive than others. */
    upload?: boolean;
  }
}

/** An `onRoute` hook that guards every route of every plugin. One that declares no access cannot be added. */
export function checkAccess(route: RouteOptions): void {
  const { access, noDatabase } = route.config ?? {};
  if (!access) throw new Error(`The route ${route.url} does not declare its access.`);
  const guard = async (request: FastifyRequest): Promise<void> => {
    const context = contextOf(request);
    if (!noDatabase) await identify(context);
    if (request.method === 'POST') assertSameSite(request.headers, context.urls.roots.origin);
    const right = typeof access === 'function' ? access(request) : access;
    if (!isOpenToAll(right)) await authorize(context.wiki, context.actor, right);
  };
  route.preValidation = [guard, route.preValidation ?? []].flat();
}

/** Reads the site's version, and finds the account that the request's cookie belongs to. */
export function identify(context: RequestContext): Promise<void> {
  const { inProgress, versions, sessions, cookies } = context.services;
  context.lookup = 'failed';
  return inProgress.run(async () => {
    context.version = await versions.current();
    const [token] = cookies.sessionTokens(context.request.headers.cookie);
    if (token) context.account = await sessions.find(token, context.version);
    context.lookup = 'done';
  });
}
