import type { Generated } from 'kysely';

export type Flag = 0 | 1;
export const ROLES = ['member', 'moderator', 'administrator'] as const;
export type Role = (typeof ROLES)[number];

/** The tables that both databases share. `migrations/sqlite/` describes their columns. */
export interface Tables {
  wiki: {
    schema_version: number;
    generation: number;
    indexed: Flag;
    started: Flag;
    feed_id: string;
    secret: string;
  };
  articles: {
    id: Generated<number>;
    key: string;
    title: string;
    feed_id: string;
    protected: Generated<Flag>;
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
  };
  aliases: { key: string; title: string; article_id: number };
  documents: { article_id: number; outline: string; parts: string };
  texts: { article_id: number; text: string };
  links: { source: string; kind: 'link' | 'topic'; key: string; title: string; target: string };
  targets: { key: string; live: Flag; referrers: number; members: number };
  symbols: { source: string; symbol: string };
  spellings: { source: string; kind: 'whole' | 'tail' | 'reversed'; spelling: string };
  accounts: {
    id: Generated<number>;
    name: string;
    key: string;
    email: string;
    password_hash: string;
    role: Role;
    time: number;
  };
  tokens: { hash: string; kind: 'login' | 'reset'; account_id: number; expires: number };
  bans: { name: string; low: string | null; high: string | null; time: number };
  counters: { key: string; count: number; expires: number };
  moderation_log: {
    id: Generated<number>;
    time: number;
    moderator: string;
    action: string;
    subject: string;
    detail: string;
  };
}
