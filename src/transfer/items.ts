import type { Role } from '../store/tables.js';

/** What every reader of a format yields, and what the dump's writer takes. Times are Unix milliseconds. */
export type Item = RevisionItem | AccountItem | BanItem | LogItem | WikiItem | FileItem | RemarkItem;

export interface RevisionItem {
  type: 'revision';
  /** Normalized, and one that the wiki accepts. */
  title: string;
  /** Normalized, and within the size limit. Empty means deleted. */
  content: string;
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
  /** These two describe the article, and come with its latest revision. */
  aliases?: string[];
  protected?: boolean;
  /** The article's, which comes with its first revision. */
  feedId?: string;
}

export interface AccountItem {
  type: 'account';
  name: string;
  email: string;
  /** As stored. CLiki2's is `cliki2$<digest in hex>$<salt>`. */
  passwordHash: string;
  role: Role;
  time?: number;
}

export interface BanItem {
  type: 'ban';
  /** An account's name, an address or a CIDR range. */
  name: string;
  time?: number;
}

/** An entry of the moderation log. */
export interface LogItem {
  type: 'log';
  time: number;
  moderator: string;
  action: string;
  subject: string;
  detail: string;
}

export interface WikiItem {
  type: 'wiki';
  feedId: string;
}

/** A file to copy into the data folder's `static/`. */
export interface FileItem {
  type: 'file';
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
