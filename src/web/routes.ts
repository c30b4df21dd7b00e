import * as api from './pages/api.js';
import * as article from './pages/article.js';
import * as confirmEmail from './pages/confirm-email.js';
import * as convert from './pages/convert.js';
import * as deletion from './pages/delete.js';
import * as discovery from './pages/discovery.js';
import * as download from './pages/download.js';
import * as edit from './pages/edit.js';
import * as fileList from './pages/file-list.js';
import * as fileInfo from './pages/file-info.js';
import * as history from './pages/history.js';
import * as hosts from './pages/hosts.js';
import * as invitations from './pages/invitations.js';
import * as libraries from './pages/libraries.js';
import * as lists from './pages/lists.js';
import * as login from './pages/login.js';
import * as moderation from './pages/moderation.js';
import * as preferences from './pages/preferences.js';
import * as recentChanges from './pages/recent-changes.js';
import * as rename from './pages/rename.js';
import * as search from './pages/search.js';
import * as settings from './pages/settings.js';
import * as signOn from './pages/sign-on.js';
import * as staticFiles from './pages/static-files.js';
import * as undo from './pages/undo.js';
import * as users from './pages/users.js';
import * as upload from './pages/upload.js';
import * as watching from './pages/watching.js';
import type { Handler, Route, RouteOptions } from './router.js';

/** Where requests for addresses outside the base path are routed. */
export const OUTSIDE_BASE = { toFrontPage: '/site/front-page', notFound: '/site/outside' };

const route =
  (method: Route['method']) =>
  (path: string, handler: Handler, options: RouteOptions): Route => ({ method, path, handler, ...options });
const [get, post] = [route('GET'), route('POST')];

/** The whole site, and who may use each route. `wiki/permissions.ts` says what each right takes. */
export const ROUTES: Route[] = [
  get('/*', article.show, { access: 'read' }),
  get('/site/summary', article.summary, { access: 'read', notPage: true }),
  get('/site/api', api.reference, { access: 'read' }),
  get('/site/help', article.help, { access: 'read' }),
  get('/site/random', article.random, { access: 'read' }),
  get('/site/front-page', article.toFrontPage, { access: 'public' }),
  get(OUTSIDE_BASE.notFound, article.noSuchPage, { access: 'public' }),
  get('/site/*', article.noSuchPage, { access: 'read' }),

  get('/site/edit-article', edit.form, { access: 'read' }),
  post('/site/edit-article', edit.submit, { button: 'save', access: 'edit', onError: edit.formAgain }),
  post('/site/edit-article', edit.preview, { access: 'read', large: true, onError: edit.formAgain }),
  post('/site/preview', edit.livePreview, { access: 'read', large: true }),
  post('/site/sections', edit.sectionNames, { access: 'read', large: true }),
  post('/site/convert', convert.toMarkup, { access: 'read', large: true }),
  get('/site/rename', rename.form, { access: 'read' }),
  post('/site/rename', rename.submit, { access: 'edit', onError: rename.form }),
  get('/site/delete', deletion.form, { access: 'edit' }),
  post('/site/delete', deletion.submit, { access: 'edit', onError: deletion.form }),
  post('/site/undo', undo.latest, { access: 'edit', onError: undo.confirmLatest }),
  post('/site/undo-change', undo.change, { access: 'edit', onError: undo.confirmChange }),
  post('/site/restore', undo.restore, { access: 'edit', onError: undo.confirmRestore }),
  post('/site/history-with-undo', undo.latest, {
    button: 'undo',
    access: 'edit',
    onError: undo.confirmLatest,
  }),
  post('/site/history-with-undo', history.toComparison, { access: 'read' }),

  get('/site/file/*', download.file, { access: 'read', notPage: true, orBearer: true }),
  get('/site/files', fileList.list, { access: 'read' }),
  get('/site/upload', upload.form, { access: 'read', onError: upload.form }),
  post('/site/upload', upload.submit, { access: 'upload', upload: true, onError: upload.form }),
  get('/site/file-info', fileInfo.show, { access: 'read', costly: true }),
  get('/site/delete-file', fileInfo.deleteForm, { access: 'upload' }),
  post('/site/delete-file', fileInfo.submitDeletion, { access: 'upload', onError: fileInfo.deleteForm }),
  get('/site/purge-file', fileInfo.purgeForm, { access: 'moderate' }),
  post('/site/purge-file', fileInfo.purge, { access: 'moderate' }),

  get('/site/history', history.ofArticle, { access: 'read', costly: true }),
  get('/site/view-revision', history.revision, { access: 'read', costly: true }),
  get('/site/compare-revisions', history.comparison, { access: 'read', costly: true }),
  get('/site/recent-changes', recentChanges.list, { access: 'read', costly: true }),
  get('/site/account', history.byAuthor, { access: 'read', costly: true }),
  get('/site/feed/recent-changes.atom', discovery.recentFeed, {
    access: 'read',
    costly: true,
    feedToken: true,
  }),
  get('/site/feed/article.atom', discovery.articleFeed, { access: 'read', costly: true, feedToken: true }),

  get('/site/search', search.results, { access: 'read' }),
  get('/site/suggest', search.suggestions, { access: 'read', notPage: true }),
  get('/site/backlinks', lists.backlinks, { access: 'read', costly: true }),
  get('/site/outside-links', hosts.outsideLinks, { access: 'read', costly: true }),
  get('/site/clhs/*', lists.symbol, { access: 'read' }),
  get('/site/libraries', libraries.table, { access: 'read', costly: true }),
  get('/site/library/*', libraries.project, { access: 'read', costly: true }),
  get('/site/tools', lists.tools, { access: 'read' }),
  ...lists.TOOLS.map((tool) => get(`/site/${tool.page}`, lists.toolPage(tool), { access: 'read' })),

  get('/site/register', login.registerForm, { button: 'invitation', access: 'public' }),
  get('/site/register', login.registerForm, { access: 'see-registration' }),
  post('/site/do-register', login.register, {
    button: 'invitation',
    access: 'join',
    onError: login.registerForm,
  }),
  post('/site/do-register', login.register, { access: 'register', onError: login.registerForm }),
  get('/site/login', login.form, { access: 'public' }),
  post('/site/login', login.askReset, { button: 'reset-pw', access: 'public', onError: login.form }),
  post('/site/login', login.logIn, { access: 'public', onError: login.form }),
  get('/site/logout', login.logoutForm, { access: 'public' }),
  post('/site/logout', login.logOut, { access: 'public' }),
  get('/site/reset-password', preferences.resetForm, { access: 'public' }),
  post('/site/reset-password', preferences.reset, { access: 'public', onError: preferences.resetForm }),
  get('/site/preferences', preferences.form, { access: 'see-account', onError: login.toForm }),
  post('/site/change-password', preferences.password, {
    access: 'change-account',
    onError: preferences.form,
  }),
  post('/site/change-email', preferences.email, { access: 'change-account', onError: preferences.form }),
  post('/site/send-confirmation', confirmEmail.send, { access: 'change-account', onError: preferences.form }),
  get('/site/confirm-email', confirmEmail.form, { access: 'public' }),
  post('/site/confirm-email', confirmEmail.submit, { access: 'public' }),
  post('/site/end-login', preferences.endOneLogin, { access: 'see-account' }),
  post('/site/end-other-logins', preferences.endLogins, { access: 'see-account' }),
  post('/site/make-token', preferences.newToken, { access: 'change-account', onError: preferences.form }),
  post('/site/revoke-token', preferences.revoke, { access: 'see-account' }),
  get('/site/close-account', preferences.closeForm, { access: 'see-account', onError: login.toForm }),
  post('/site/close-account', preferences.close, {
    access: 'change-account',
    onError: preferences.closeForm,
  }),
  post('/site/renew-feeds', preferences.renewFeeds, { access: 'see-account' }),

  post('/site/watch', watching.watch, { access: 'change-account', onError: watching.list }),
  post('/site/unwatch', watching.unwatch, { access: 'see-account' }),
  get('/site/watches', watching.list, { access: 'see-account', onError: login.toForm }),
  get('/site/watchlist', watching.changes, { access: 'see-account', onError: login.toForm }),
  get('/site/feed/watchlist.atom', watching.feed, { access: 'see-account', costly: true, feedToken: true }),
  post('/site/mark-seen', watching.markSeen, { access: 'see-account' }),
  post('/site/choose-mail', watching.chooseMail, { access: 'see-account' }),
  get('/site/unsubscribe', watching.unsubscribeForm, { access: 'public' }),
  post('/site/unsubscribe', watching.unsubscribe, { access: 'public', crossSite: true }),

  get('/site/sign-on', signOn.start, { access: 'public', onError: signOn.failedToStart }),
  get('/site/sign-on/callback', signOn.callback, { access: 'public', onError: signOn.failed }),
  get('/site/sign-on/name', signOn.nameForm, { access: 'public' }),
  post('/site/sign-on/name', signOn.chooseName, { access: 'public', onError: signOn.nameForm }),
  post('/site/link-sign-on', signOn.startLinking, { access: 'change-account', onError: preferences.form }),
  post('/site/unlink-sign-on', signOn.unlink, { access: 'change-account', onError: preferences.form }),

  get('/site/setup', settings.setupForm, { access: 'public' }),
  post('/site/setup', settings.submitSetup, { access: 'public', onError: settings.setupForm }),
  get('/site/settings', settings.form, { access: 'administer', onError: settings.form }),
  post('/site/settings', settings.submit, { access: 'administer', large: true, onError: settings.form }),
  get('/site/logo', settings.picture('logo'), { access: 'public' }),
  get('/site/icon', settings.picture('icon'), { access: 'public' }),
  get('/site/accent.css', settings.accent, { access: 'public', noDatabase: true }),

  get('/site/blacklist', users.blacklist, { access: 'read' }),
  get('/site/moderation-log', moderation.log, { access: 'read', costly: true }),
  post('/site/ban', users.ban, { access: 'moderate' }),
  post('/site/unban', users.unban, { access: 'moderate' }),
  get('/site/make-moderator', users.confirmModerator, { access: 'moderate' }),
  post('/site/make-moderator', users.makeModerator, { access: 'moderate' }),
  get('/site/users', users.list, { access: 'moderate' }),
  get('/site/invite', invitations.list, { access: 'moderate' }),
  post('/site/invite', invitations.invite, { access: 'moderate', onError: invitations.list }),
  post('/site/withdraw-invitation', invitations.withdraw, { access: 'moderate', onError: invitations.list }),
  post('/site/set-role', users.setRole, { access: 'administer' }),
  get('/site/protect', moderation.protectForm, { access: 'moderate' }),
  post('/site/protect', moderation.protect(true), { access: 'moderate' }),
  post('/site/unprotect', moderation.protect(false), { access: 'moderate' }),
  post('/site/block-host', hosts.block, { access: 'moderate' }),
  post('/site/unblock-host', hosts.unblock, { access: 'moderate' }),
  post('/site/remove-alias', moderation.removeAlias, { access: 'moderate' }),
  get('/site/hide-revision', moderation.hidePreview, { access: 'moderate' }),
  post('/site/hide-revision', moderation.hide, { access: 'moderate' }),
  post('/site/show-revision', moderation.show, { access: 'moderate' }),
  get('/site/revert-author', moderation.revertPreview, { access: 'moderate' }),
  post('/site/revert-author', moderation.revert, { access: 'moderate' }),

  get('/site/health', discovery.health, { access: 'public' }),
  get('/sitemap.xml', discovery.sitemap, { access: 'read', notPage: true }),
  get('/site/opensearch.xml', discovery.openSearch, { access: 'read', notPage: true }),
  get('/robots.txt', discovery.robots, { access: 'public', noDatabase: true }),
  get('/site/HyperSpec/*', staticFiles.hyperspec, { access: 'read', noDatabase: true }),
  get('/favicon.ico', staticFiles.favicon, { access: 'public' }),
  get('/static/*', staticFiles.file, {
    access: 'read',
    isPublic: staticFiles.isPartOfLook,
    noDatabase: true,
    notPage: true,
  }),
];
