// What each template of `views/` is given. test/web/views.test.js checks the templates against these types.
import type { Piece } from '../../diff/words.js';
import type { Question } from '../../accounts/captcha.js';
import type { Comparison } from '../../diff/compare.js';
import type { FileContent } from '../../file-content.js';
import type { Outline } from '../../jobs/analyse.js';
import type { Parameters, Urls } from '../../urls.js';
import type { ApiToken, TokenRequest } from '../../wiki/api-tokens.js';
import type { Preview } from '../../wiki/editing/drafts.js';
import type { ListedFile } from '../../wiki/files/lists.js';
import type { FileVersion } from '../../wiki/files/info.js';
import type { ListedInvitation, MadeInvitation } from '../../wiki/invitations.js';
import type { HidePreview } from '../../wiki/moderation/hide.js';
import type { HostBlock } from '../../wiki/moderation/hosts.js';
import type { LogEntryView } from '../../wiki/moderation/log.js';
import type { RevertPreview } from '../../wiki/moderation/revert.js';
import type { ListedAccount, Role } from '../../wiki/moderation/users.js';
import type { WaysIn } from '../../wiki/own-account.js';
import type { editOffer } from '../../wiki/permissions.js';
import type { StoredArticle } from '../../wiki/reading/articles.js';
import type { Feed } from '../../wiki/reading/feeds.js';
import type { Author, BanView } from '../../wiki/reading/authors.js';
import type { ComparedRevisions } from '../../wiki/reading/history.js';
import type {
  LoadedDist,
  Library,
  LibraryBox,
  LibraryFilters,
  LibraryLink,
  ListedLibrary,
} from '../../wiki/reading/libraries.js';
import type { Listed } from '../../wiki/reading/lists.js';
import type { Filters, RecentRow } from '../../wiki/reading/recent-changes.js';
import type { Results } from '../../wiki/search/search.js';
import type { AuthorView, ChangeView, FileChange, ListedChangeView } from '../../wiki/revision-view.js';
import type { Settings } from '../../wiki/settings/fields.js';
import type { Look, Margins } from '../../wiki/settings/look.js';
import type { Article } from '../../wiki/titles.js';
import type { MailStatus } from '../../wiki/watching/mail-choice.js';
import type { ListedWatch, WatchedChange } from '../../wiki/watching/watches.js';
import type { ApiReference, Field } from './api-reference.js';
import type { Assets } from './assets.js';

/** What every template has as `page`. */
export interface Globals {
  settings: Settings;
  look: Look;
  urls: Urls;
  assets: Assets;
  account?: { name: string };
  /** False for those whom a private wiki has not let in. */
  mayRead: boolean;
  /** The address of a feed, such as `recent-changes`, for this visitor. */
  feed: (name: string, parameters?: Parameters) => string;
  moderates: boolean;
  administers: boolean;
  editOffer: (article?: Article) => ReturnType<typeof editOffer>;
  hasMail: boolean;
  /** The sign-on provider's name, if the wiki has one. */
  signOnLabel?: string;
  customCss: boolean;
}

/** The clashes that the editor's form offers to settle. */
export interface ClashesView {
  title: string;
  /** The edit that the editor's clashed with. */
  latest: { author: string; time: number; size: number };
  /** The clashes are between the editor's choices and what they typed at the same places. */
  retyped?: boolean;
  packed: string;
  rows: { line: number; theirs: Piece[]; mine: Piece[]; choice: string }[];
  /** How many clashes wait for a later round, and the choice for all of them. */
  rest: { count: number; choice: string };
}

/** What every page has, for its own template and for the layout. */
export interface LayoutData {
  /** For `<title>`, before the wiki's name. */
  heading: string;
  /** The page's one URL, if it has one: where logging in returns to. */
  here?: string;
  /** Search engines may index the page, with this description. */
  canonical?: { description: string };
  /** No browser may keep the page. */
  confidential?: boolean;
  article?: Article;
  /** The project whose box the page has. */
  library?: LibraryBox;
  query?: string;
  script?: string;
}

export type Pager = { previous?: string; next?: string };
export type CaptchaData = (Question & { answer: string }) | undefined;
type Paged<Row> = { rows: Row[]; pager: Pager };
type OfArticle = { article: Article };
type Hidden = Record<string, string | number | undefined>;
/** Whether the visitor watches the page's subject. Absent where they cannot. */
type Watching = { watching?: boolean };
/** `barred` says why the visitor cannot change the file. */
type AboutFile = Watching & { name: string; title: string; users: Listed[]; pager: Pager; barred?: string };

export interface Pages {
  absent: Watching & {
    title: string;
    deleted?: StoredArticle;
    restorable?: { number: number; time: number };
    members: string;
    hasLibraries: boolean;
    near: string[];
  };
  'absent-file': AboutFile;
  account: Omit<Author, 'storedNames'> & Paged<ListedChangeView> & { title?: string };
  article: Omit<StoredArticle, 'compiled' | 'memberCount'> &
    Watching & {
      outline: Outline;
      html: string;
      merged: boolean;
      saved: boolean;
      /** The page's heading, which on the front page is the wiki's name. */
      title: string;
      /** Of a topic whose article does not list them itself. */
      members?: { count: number; html: string; pager: Pager };
      /** Whether it is a topic with members that are about Quicklisp's projects. */
      hasLibraries: boolean;
    };
  help: { outline: Outline; html: string };
  protect: OfArticle;
  source: { reason: string; content: string; fields: Record<string, string> };
  api: ApiReference & { isPrivate: boolean };
  backlinks: { title: string; sections: { heading: string; rows: Listed[] }[]; pager: Pager };
  blacklist: Paged<BanView>;
  'choose-name': Parts['message'] & { suggested: string; name: string };
  'close-account': Parts['message'] & Parts['present-password'];
  /** Without a token, the address has just been confirmed. */
  'confirm-email': { email: string; token?: string };
  compare: OfArticle & ComparedRevisions & { isOneStep: boolean };
  confirm: Parts['message'] & Parts['captcha'] & Parts['button'];
  delete: Parts['message'] &
    Parts['captcha'] &
    OfArticle & {
      base: number;
      isOvertaken: boolean;
      links: Listed[];
      hasMoreLinks: boolean;
      summary: string;
    };
  'delete-file': Parts['message'] & Parts['captcha'] & Parts['file-removal'] & { summary: string };
  edit: Parts['message'] &
    Parts['captcha'] & {
      nonce: string;
      title?: string;
      creating: boolean;
      signedIn: boolean;
      takesUploads: boolean;
      /** Whether the box is ticked, and whether it was when the editor was opened. */
      watch: boolean;
      watched: boolean;
      base: string;
      id: string;
      hiding: string;
      section: string;
      sectionHeading: string;
      baseTitle?: string;
      /** What stands in for the typed texts until the page is sent. */
      placeholders: { title: string; content: string; summary: string };
      aliases?: string[];
      oldRevision?: ChangeView;
      unsaved?: boolean;
      conflict?: ClashesView;
      isDeleted?: boolean;
      preview?: Preview;
      comparison?: Comparison;
    };
  error: Parts['message'];
  files: Paged<ListedFile & { name: string; isPicture: boolean; size?: string }> & {
    about: string;
    show?: string;
    sought: string;
    lists: readonly { show?: string; label: string }[];
  };
  'file-info': AboutFile & OfArticle & Paged<ListedChangeView> & { version: FileVersion; markup: string };
  'hide-revision': HidePreview;
  history: OfArticle & Paged<ListedChangeView>;
  invitations: Parts['message'] & {
    rows: ListedInvitation[];
    email: string;
    made?: Omit<MadeInvitation, 'token'> & { link: string };
  };
  libraries: Paged<ListedLibrary> &
    LibraryFilters & { about: string; dist: LoadedDist; lists: readonly { show?: string; label: string }[] };
  /** `newTitle` is free for the article of a project that has none. */
  library: { library: Library; newTitle?: string };
  list: Paged<Listed> & { about: string; counts?: string };
  'all-articles': Paged<Listed> & { count: number; letters: string[]; from: string };
  login: Parts['message'] & Parts['sign-on-button'] & { name: string; next: string; helpers: string[] };
  logout: { next: string };
  'make-moderator': { name: string };
  'moderation-log': Paged<LogEntryView>;
  'outside-links': Paged<Listed> & { host?: string; blocks: HostBlock[] };
  'new-token': TokenRequest & { token: string };
  preferences: Parts['message'] &
    Parts['own-email'] &
    Parts['own-identities'] &
    Parts['own-tokens'] &
    Parts['own-logins'] & { mail: MailStatus } & Parts['feed-addresses'] & { email: string };
  'purge-file': Parts['file-removal'] & { sharers: string[] };
  'recent-changes': Paged<RecentRow> & { filters: Filters; imported?: number };
  register: Parts['message'] &
    Parts['sign-on-button'] &
    Parts['captcha'] & { name: string; email: string; next: string };
  rename: Parts['message'] &
    Parts['captcha'] &
    OfArticle & { newTitle: string; summary: string; aliases: string[] };
  upload: Parts['message'] &
    Parts['captcha'] & { name: string; summary: string; replace: boolean; limit: number; isOpen: boolean };
  settings: Parts['message'] & {
    /** By the form's field names. `fixedBy` is the flag that holds the value. */
    fields: Record<string, { value: string; fixedBy?: string }>;
    /** The values that the form first had, as a query string. */
    shown: string;
    licences: string[];
    margins?: Margins;
  };
  setup: Parts['message'] & { token: string; name: string };
  'reset-password': Parts['message'] & { name: string; token: string };
  'revert-author': RevertPreview & Pick<Author, 'ban' | 'mayBan'> & { changed?: number };
  revision: OfArticle & { revision: ChangeView; previous?: number; html: string };
  search: Results & {
    query: string;
    start: number;
    /** What the link to a hit adds to its article's address, and the id that it leads to where there is no heading. */
    markParameter: string;
    matchId: string;
    creatable?: string;
    near: string[];
    symbol?: string;
    /** The Quicklisp project that the query names. */
    project?: string;
    pages: { label: string; query?: string }[];
  };
  symbol: Paged<Listed> & { hyperspecPage: string };
  'to-provider': { url: string };
  tools: { tools: { page: string; heading: string; about: string }[] };
  users: Paged<ListedAccount> & { sought: string; role?: Role; roles: readonly Role[]; setsRoles: boolean };
  unsubscribe: { token: string; isDone: boolean };
  watches: Parts['message'] & Paged<ListedWatch> & { typed: string };
  watchlist: Paged<WatchedChange> & { feed: string; mail: MailStatus };
}

export interface Parts {
  brand: { href: string };
  colophon: object;
  'menu-button': object;
  members: { count: number; html: string };
  /** A link without an address is left out. */
  'site-menu': { here?: string; links: { label: string; href?: string }[] };
  licence: { lead?: string };
  actions: OfArticle & Watching & { current?: string };
  'api-fields': { fields: Field[] };
  /** Its code is between backticks. */
  'api-text': { text: string };
  author: AuthorView & { address?: string | null };
  authorship: { signedIn?: boolean; of?: string };
  'ban-fields': { reason?: string; days?: number };
  'ban-terms': BanView;
  /** With `edits`, the button adds a revision. */
  button: { page: string; label: string; fields: Hidden; edits?: boolean };
  captcha: { captcha: CaptchaData };
  change: ListedChangeView;
  changes: Paged<ListedChangeView>;
  'clash-choice': { name: string; label: string; choice: string };
  comparison: Comparison;
  conflict: ClashesView;
  /** With `editable`, the article's title, each entry has an edit link for browsers without scripts. */
  contents: Pick<Outline, 'headings'> & { editable?: string };
  dist: LoadedDist;
  'feed-addresses': { feedToken: string };
  'feed-entry': Feed['entries'][number];
  'file-act': FileChange;
  'file-facts': FileContent;
  /** `moreUsers` is the address at which the list goes on. */
  'file-removal': OfArticle & { name: string; content?: FileContent; users: Listed[]; moreUsers?: string };
  'file-thumbnail': { title: string; content?: FileContent };
  'file-versions': OfArticle & { rows: ListedChangeView[]; mayChange: boolean };
  growth: ChangeView;
  /** The project's own page lists its needs and dependants outside the box. */
  'library-box': LibraryBox & { isOwnPage?: boolean };
  'library-links': { links: LibraryLink[] };
  'mail-choice': MailStatus;
  message: { message?: string; notice?: string };
  near: { near: string[] };
  'new-password': object;
  'own-closing': object;
  /** `address` is the account's, and `email` what the form holds. */
  'own-email': Parts['present-password'] & { address: string; confirmed: boolean; email: string };
  'own-identities': Pick<WaysIn, 'proof' | 'identities'> & { mayLink: boolean };
  'own-logins': Pick<WaysIn, 'logins' | 'olderLogins'>;
  'own-password': Parts['present-password'];
  /** `asked` is what the form holds. */
  'own-tokens': Parts['present-password'] & { tokens: ApiToken[]; asked: TokenRequest };
  pager: Pager;
  'present-password': Pick<WaysIn, 'proof'>;
  protection: OfArticle;
  'sign-on-button': { next?: string; invitation?: string };
  summary: ChangeView;
  title: { title: string; href?: string };
  titles: { rows: { title: string; live: unknown; count?: number }[]; counts?: string };
  'topic-libraries': { title: string };
  watch: Watching & { title: string };
  'watch-tabs': { current: string };
}

export interface XmlViews {
  feed: Feed & { title: string; self: string; page: string; updated: number };
  opensearch: object;
  sitemap: { entries: { url: string; time: number }[] };
  'sitemap-index': { pages: number };
}
