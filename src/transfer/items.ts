import type { FileContent } from '../file-content.js';
import type { NewAccount } from '../store/accounts.js';
import type { ApiToken } from '../store/api-tokens.js';
import type { Name } from '../store/articles.js';
import type { Dist } from '../store/dist.js';
import type { Identity } from '../store/identities.js';
import type { NewInvitation } from '../store/invitations.js';
import type { LogEntry } from '../store/moderation-log.js';
import type { Marks } from '../store/revision-marks.js';
import type { StoredSetting } from '../store/settings.js';
import type { MailChoice } from '../store/tables.js';

export const FORMATS = ['dump', 'cliki2', 'html', 'markdown', 'dokuwiki', 'mediawiki'] as const;

export type Format = (typeof FORMATS)[number];

/** What every reader of a format yields, and what the dump's writer takes. Times are Unix milliseconds. */
export type Item =
  | RevisionItem
  | AccountItem
  | BanItem
  | HostItem
  | LogItem
  | WikiItem
  | SettingItem
  | DistItem
  | WatchingItem
  | FileItem
  | StaticItem
  | RemarkItem
  | UnconvertedItem;

export interface RevisionItem {
  type: 'revision';
  /** Normalized, and one that the wiki accepts. */
  title: string;
  /** Normalized, and within the size limit. Empty means deleted. */
  content: string;
  /** The text that version 0.1.0 made of the same input. An article that has had it holds this revision. */
  formerContent?: string;
  /**
   * The text that the other wiki shows today, which an earlier import may have converted differently. It replaces that
   * import's text even if its date is older, and never replaces what somebody has written here since.
   */
  current?: boolean;
  /** With neither a number nor a time, the revision is known by its content, and dated by the import. */
  number?: number;
  time?: number;
  /** An account's name, or an anonymous editor's address. */
  author?: string;
  /** The address of a signed-in editor. */
  address?: string;
  summary?: string;
  hidden?: boolean;
  /** A starting article as the wiki itself wrote it. */
  starter?: boolean;
  renamedFrom?: string;
  renamedTo?: string;
  marks?: Partial<Marks>;
  /** The time of the import that brought it. */
  imported?: number;
  /** `aliases` and `protected` describe the article, and come with its latest revision. */
  aliases?: string[];
  protected?: boolean;
  /** The article's feed id, which comes with its first revision. */
  feedId?: string;
}

/** The password hash of a CLiki2 account is `cliki2$<digest in hex>$<salt>`. */
export interface AccountItem extends Omit<NewAccount, 'time'> {
  type: 'account';
  time?: number;
  identities?: Identity[];
  tokens?: Omit<ApiToken, 'accountId'>[];
  /** The open ones that it has made. */
  invitations?: Omit<NewInvitation, 'inviterId'>[];
}

export interface BanItem {
  type: 'ban';
  /** An account's name, an address or a CIDR range. */
  name: string;
  time?: number;
  expires?: number;
  reason?: string;
}

export interface HostItem {
  type: 'blocked-host';
  host: string;
  reason: string;
  time?: number;
}

/** An entry of the moderation log. */
export interface LogItem extends Omit<LogEntry, 'articleId'> {
  type: 'log';
}

export interface WikiItem {
  type: 'wiki';
  feedId: string;
  pseudonymKey?: string;
}

/** A setting as the wiki stores it. `name` is that of its field in the form. */
export interface SettingItem extends StoredSetting {
  type: 'setting';
}

/** The facts of a Quicklisp dist, with the projects that have left it. */
export interface DistItem extends Dist {
  type: 'dist';
}

/** An account's choice of mail, one of its watches, or the last revision that an article had in a topic that it watches. */
export type WatchingItem = { account: string } & (
  | { type: 'watcher'; mail?: MailChoice; token?: string }
  | { type: 'watch'; name: Name; seen?: number }
  | { type: 'watched-member'; topic: Name; member: Name; number: number }
);

/** What the revisions of articles and the versions of files both have. */
export type History = Pick<
  RevisionItem,
  | 'number'
  | 'time'
  | 'author'
  | 'address'
  | 'summary'
  | 'hidden'
  | 'marks'
  | 'imported'
  | 'protected'
  | 'feedId'
>;

/** A version of a file, which articles name as `site/file/<name>`. One without a date never replaces another. */
export interface FileItem extends History {
  type: 'file';
  /** Normalized, and one that the wiki accepts. */
  name: string;
  /** From `prepareFile`, or verified against the bytes. Without it, the version deletes the file. */
  content?: FileContent;
  /** They may be left out if an earlier item has brought the same. */
  bytes?: Buffer;
}

/** A file to copy into the data folder's `static/`. */
export interface StaticItem {
  type: 'static';
  /** Its real path, which lies inside the imported path. */
  from: string;
  /** A relative path with `/` between its parts, none of them `..`. Articles name it as `/static/<to>`. */
  to: string;
}

/** A line for the report: something was left out, or came in changed. */
export interface RemarkItem {
  type: 'skipped' | 'note';
  /** The file or article concerned. */
  subject: string;
  reason: string;
}

/** One place where an article's latest text has markup that stays as it was written. The report counts each kind. */
export interface UnconvertedItem {
  type: 'unconverted';
  /** Such as `the template "Infobox"`, or `the tag <poll>`. */
  kind: string;
  /** The file or article that has it. */
  subject: string;
}
