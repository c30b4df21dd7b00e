import type { Generated } from 'kysely';

export type Flag = 0 | 1;
export const ROLES = ['member', 'moderator', 'administrator'] as const;
export type Role = (typeof ROLES)[number];
export const MAIL_CHOICES = ['each', 'daily', 'none'] as const;
export type MailChoice = (typeof MAIL_CHOICES)[number];

/** The tables that both databases share. `migrations/sqlite/` describes their columns. */
export interface Tables {
  wiki: {
    schema_version: number;
    generation: number;
    writes: number;
    indexed: Flag;
    keyed: Flag;
    started: Flag;
    feed_id: string;
    secret: string;
    pseudonym_key: string;
    pseudonyms_fixed: Flag;
    skeletons_account: number;
    skeletons_author: number;
    live_articles: number;
    dist_name: string | null;
    dist_version: string | null;
  };
  articles: {
    id: Generated<number>;
    key: string;
    sort_key: string;
    title: string;
    feed_id: string;
    protected: Generated<Flag>;
    withheld: Generated<Flag>;
    latest: number;
    live: Generated<Flag>;
    categorized: Generated<Flag>;
    summary: Generated<string>;
  };
  revisions: {
    id: Generated<number>;
    article_id: number;
    number: number;
    time: number;
    author: string;
    /** Of a signed-in author. */
    address: string | null;
    summary: string;
    size: number;
    growth: number;
    digest: string;
    hidden: Flag;
    starter: Flag;
    renamed_from: string | null;
    renamed_to: string | null;
    source: string;
    imported: number;
  };
  change_log: {
    id: number;
    stamp: number;
    kind: 'revision' | 'visibility' | 'removal';
    revision_id: number | null;
    feed_id: string | null;
    is_file: Flag | null;
    time: number | null;
  };
  imports: { time: number; revisions: number };
  revision_marks: {
    revision_id: number;
    revert: string | null;
    withheld_title: string | null;
    took_alias: string | null;
    took_alias_from: string | null;
  };
  aliases: { key: string; title: string; article_id: number };
  documents: { article_id: number; outline: string; parts: string };
  texts: { article_id: number; layout: string; text: string };
  weights: { article_id: number; weights: Buffer };
  links: {
    source: string;
    source_sort: string;
    kind: 'link' | 'topic';
    key: string;
    sort_key: string;
    title: string;
    base_key: string | null;
    base_sort: string | null;
    base_title: string | null;
    target: string;
  };
  anchors: { source: string; name: string; id: string };
  targets: { key: string; sort_key: string; live: Flag; referrers: number; members: number };
  symbols: { source: string; source_sort: string; symbol: string };
  hosts: { source: string; host: string };
  spellings: { source: string; kind: 'whole' | 'tail' | 'reversed'; spelling: string };
  files: { key: string; title: string; source: string };
  file_uses: { source: string; source_sort: string; key: string; sort_key: string; title: string };
  library_ties: { source: string; name: string };
  file_chunks: { digest: string; position: number; bytes: Uint8Array };
  picture_copies: { digest: string; width: number; bytes: Uint8Array };
  settings: { name: string; value: string; bytes: Uint8Array | null };
  accounts: {
    id: Generated<number>;
    name: string;
    key: string;
    sort_key: string;
    email: string;
    password_hash: string;
    role: Role;
    time: number;
    email_confirmed: Flag;
    feed_token: string;
    closed: number | null;
  };
  tokens: {
    hash: string;
    kind: 'login' | 'reset' | 'confirm';
    account_id: number;
    expires: number;
    time: Generated<number>;
    browser: Generated<string>;
    address: Generated<string>;
  };
  api_tokens: {
    hash: string;
    account_id: number;
    label: string;
    read_only: Flag;
    time: number;
    last_used: number | null;
  };
  invitations: {
    id: Generated<number>;
    hash: string;
    mailed_hash: string;
    email: string;
    inviter_id: number;
    time: number;
    expires: number;
  };
  identities: { issuer: string; subject: string; account_id: number; label: string; time: number };
  bans: {
    name: string;
    sort_key: string;
    low: string | null;
    high: string | null;
    time: number;
    expires: number | null;
    reason: string;
  };
  watchers: {
    account_id: number;
    mail: MailChoice;
    token: string;
    failures: Generated<number>;
    not_before: Generated<number>;
  };
  watches: {
    id: Generated<number>;
    account_id: number;
    article_id: number | null;
    key: string;
    title: string;
    seen: number;
  };
  watched_members: { watch_id: number; article_id: number; number: number };
  mail_queue: { watch_id: number; revision_id: number; account_id: number; due: number; sent: number | null };
  libraries: {
    name: string;
    key: string;
    sort_key: string;
    system: string;
    released: string;
    repository: string | null;
    last_dist: string | null;
    dependants: number;
  };
  library_systems: { library: string; name: string };
  library_needs: { library: string; needs: string };
  skeletons: { digest: string; kind: 'account' | 'author' };
  blocked_hosts: { host: string; time: number; reason: string };
  counters: { key: string; count: number; expires: number };
  moderation_log: {
    id: Generated<number>;
    time: number;
    moderator: string;
    action: string;
    subject: string;
    detail: string;
    article_id: number | null;
    revision: number | null;
    expires: number | null;
    reason: string;
  };
}
