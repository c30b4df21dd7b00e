-- The tables of ../sqlite/001-wiki.sql, which describes their columns.
-- Whatever is matched or sorted has the collation "C", so that the database's locale plays no part.

create table wiki (
  schema_version integer not null,
  generation bigint not null,
  indexed smallint not null,
  started smallint not null,
  feed_id text not null,
  secret text not null
);

create table articles (
  id bigint generated always as identity primary key,
  key text collate "C" not null unique,
  title text not null,
  feed_id text not null,
  protected smallint not null default 0,
  latest bigint not null,
  live smallint not null default 0,
  categorized smallint not null default 0,
  summary text not null default ''
);
create index articles_by_state on articles (live, key);
create index uncategorized_articles on articles (key) where live = 1 and categorized = 0;

create table revisions (
  id bigint generated always as identity primary key,
  article_id bigint not null references articles on delete cascade,
  number bigint not null,
  time bigint not null,
  author text collate "C" not null,
  address text,
  summary text not null,
  size integer not null,
  growth integer not null,
  digest text not null,
  hidden smallint not null,
  starter smallint not null,
  renamed_from text,
  renamed_to text,
  source text not null,
  unique (article_id, number)
);
create index revisions_by_time on revisions (time, id);
create index revisions_by_author on revisions (author, time, id);

create table aliases (
  key text collate "C" primary key,
  title text not null,
  article_id bigint not null references articles on delete cascade
);
create index aliases_by_article on aliases (article_id);

create table documents (article_id bigint primary key, outline text not null, parts text not null);

create table texts (article_id bigint primary key, text text not null);

create table links (
  source text collate "C" not null,
  kind text collate "C" not null,
  key text collate "C" not null,
  title text not null,
  target text collate "C" not null,
  primary key (source, kind, key)
);
create index links_by_target on links (target, kind, source);

create table targets (
  key text collate "C" primary key,
  live smallint not null,
  referrers integer not null,
  members integer not null
);
create index wanted_targets on targets (referrers desc, key) where live = 0;
create index orphaned_targets on targets (key) where live = 1 and referrers = 0;
create index topic_targets on targets (key) where members > 0;

create table symbols (source text collate "C" not null, symbol text collate "C" not null, primary key (source, symbol));
create index symbols_by_symbol on symbols (symbol, source);

create table spellings (
  source text collate "C" not null,
  kind text collate "C" not null,
  spelling text collate "C" not null,
  primary key (source, kind, spelling)
);
create index spellings_in_order on spellings (kind, spelling, source);

-- A tsvector holds only so much. "overflow" has every term of an article that outgrew it, else null.
create table search (article_id bigint primary key, terms tsvector not null, overflow text);
create index search_terms on search using gin (terms) with (fastupdate = off);

create table accounts (
  id bigint generated always as identity primary key,
  name text collate "C" not null unique,
  key text collate "C" not null,
  email text not null,
  password_hash text not null,
  role text not null,
  time bigint not null
);
create index accounts_by_key on accounts (key);
create index staff_accounts on accounts (role, key) where role <> 'member';

create table tokens (
  hash text collate "C" primary key,
  kind text not null,
  account_id bigint not null references accounts,
  expires bigint not null
);
create index tokens_by_account on tokens (account_id);
create index tokens_by_expiry on tokens (expires);

create table bans (name text collate "C" primary key, low text collate "C", high text collate "C", time bigint not null);
create index bans_by_range on bans (low, high);

create table counters (key text collate "C" primary key, count integer not null, expires bigint not null);
create index counters_by_expiry on counters (expires);

create table moderation_log (
  id bigint generated always as identity primary key,
  time bigint not null,
  moderator text not null,
  action text not null,
  subject text not null,
  detail text not null
);
create index moderation_log_by_time on moderation_log (time, id);
