import * as article from './routes/article.js';
import * as changes from './routes/changes.js';
import * as discovery from './routes/discovery.js';
import * as edit from './routes/edit.js';
import * as feeds from './routes/feeds.js';
import * as files from './routes/files.js';
import * as lists from './routes/lists.js';
import * as login from './routes/login.js';
import * as moderation from './routes/moderation.js';
import * as preferences from './routes/preferences.js';
import * as rework from './routes/rework.js';
import * as search from './routes/search.js';
import type { Handler } from './visit.js';

export interface Route {
  method: 'GET' | 'POST';
  /** Below the base path. */
  path: string;
  handler: Handler;
  /**
   * A `file` is served without the database. An `upload` may hold an article. So may the `editor`,
   * whose handler runs whatever stands in the way, to give the text back.
   */
  kind?: 'file' | 'upload' | 'editor';
}

/** Where requests for addresses outside the base path are routed. */
export const OUTSIDE_BASE = { toFrontPage: '/site/front-page', notFound: '/site/outside' };

const get = (path: string, handler: Handler, kind?: Route['kind']): Route => ({
  method: 'GET',
  path,
  handler,
  kind,
});
const post = (path: string, handler: Handler, kind?: Route['kind']): Route => ({
  method: 'POST',
  path,
  handler,
  kind,
});

/** The whole site. */
export const ROUTES: Route[] = [
  get('/*', article.show),
  get('/site/random', article.random),
  get('/site/front-page', article.toFrontPage),
  get('/site/*', article.noSuchPage),

  get('/site/edit-article', edit.form),
  post('/site/edit-article', edit.submit, 'editor'),
  post('/site/preview', edit.livePreview, 'upload'),
  post('/site/undo', rework.undo),
  post('/site/history-with-undo', rework.undoOrCompare),
  post('/site/restore', rework.restore),
  get('/site/rename', rework.renameForm),
  post('/site/rename', rework.rename),

  get('/site/history', changes.history),
  get('/site/view-revision', changes.revision),
  get('/site/compare-revisions', changes.comparison),
  get('/site/recent-changes', changes.recent),
  get('/site/account', changes.byAuthor),
  get('/site/feed/recent-changes.atom', feeds.recent),
  get('/site/feed/article.atom', feeds.ofArticle),

  get('/site/search', search.results),
  get('/site/suggest', search.suggestions),
  get('/site/backlinks', lists.backlinks),
  get('/site/clhs/*', lists.symbol),
  get('/site/tools', lists.tools),
  ...lists.TOOLS.map((tool) => get(`/site/${tool.page}`, (visit) => lists.list(visit, tool))),

  get('/site/register', login.registerForm),
  post('/site/do-register', login.register),
  get('/site/login', login.form),
  post('/site/login', login.logInOrAskReset),
  get('/site/logout', login.logoutForm),
  post('/site/logout', login.logOut),
  get('/site/reset-password', preferences.resetForm),
  post('/site/reset-password', preferences.reset),
  get('/site/preferences', preferences.form),
  post('/site/change-password', preferences.changePassword),
  post('/site/change-email', preferences.changeEmail),

  get('/site/blacklist', moderation.blacklist),
  get('/site/moderation-log', moderation.log),
  post('/site/ban', moderation.ban),
  post('/site/unban', moderation.unban),
  post('/site/make-moderator', moderation.makeModerator),
  post('/site/protect', (visit) => moderation.protect(visit, true)),
  post('/site/unprotect', (visit) => moderation.protect(visit, false)),
  post('/site/hide-revision', (visit) => moderation.hide(visit, true)),
  post('/site/show-revision', (visit) => moderation.hide(visit, false)),
  get('/site/revert-author', moderation.revertPreview),
  post('/site/revert-author', moderation.revert),

  get('/site/health', discovery.health),
  get('/sitemap.xml', discovery.sitemap),
  get('/site/opensearch.xml', discovery.openSearch, 'file'),
  get('/robots.txt', discovery.robots, 'file'),
  get('/site/HyperSpec/*', files.hyperspec, 'file'),
  get('/favicon.ico', files.favicon, 'file'),
  get('/static/*', files.file, 'file'),
];
