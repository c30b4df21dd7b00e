-- Times are Unix milliseconds, flags are 0 or 1, and a "key" is a title or name with its case folded.

create table wiki (
  schema_version integer not null,
  generation integer not null, -- changed by every write that a page could show
  indexed integer not null, -- 0 makes the next start rebuild the derived tables
  started integer not null, -- the starting articles have been offered
  feed_id text not null,
  secret text not null
) strict;

create table articles (
  id integer primary key autoincrement,
  key text not null unique,
  title text not null,
  feed_id text not null,
  protected integer not null default 0,
  latest integer not null, -- the number of the latest revision
  -- Derived:
  live integer not null default 0,
  categorized integer not null default 0,
  summary text not null default ''
) strict;
create index articles_by_state on articles (live, key, title);
create index uncategorized_articles on articles (live, categorized, key, title) where live = 1 and categorized = 0;

create table revisions (
  id integer primary key autoincrement,
  article_id integer not null references articles on delete cascade,
  number integer not null,
  time integer not null,
  author text not null,
  address text, -- of a signed-in author
  summary text not null,
  size integer not null,
  growth integer not null,
  digest text not null,
  hidden integer not null,
  starter integer not null,
  renamed_from text,
  renamed_to text,
  source text not null, -- last, so that reading the others never follows its overflow pages
  unique (article_id, number)
) strict;
create index revisions_by_time on revisions (time, id);
create index revisions_by_author on revisions (author, time, id);

create table aliases (
  key text primary key,
  title text not null,
  article_id integer not null references articles on delete cascade
) strict, without rowid;
create index aliases_by_article on aliases (article_id);

-- Derived from the latest revision of each live article. "source" is that article's key.

create table documents (
  article_id integer primary key,
  outline text not null,
  parts text not null
) strict;

create table texts (article_id integer primary key, text text not null) strict;

create table links (
  source text not null,
  kind text not null, -- 'link' or 'topic'
  key text not null,
  title text not null,
  target text not null, -- the key, or that of the article which has it as an alias
  primary key (source, kind, key)
) strict, without rowid;
create index links_by_target on links (target, kind, source);

create table targets (
  key text primary key,
  live integer not null,
  referrers integer not null, -- other articles that link to it or are in it
  members integer not null
) strict, without rowid;
create index wanted_targets on targets (referrers desc, key) where live = 0;
create index orphaned_targets on targets (key) where live = 1 and referrers = 0;
create index topic_targets on targets (key, members) where members > 0;

create table symbols (source text not null, symbol text not null, primary key (source, symbol)) strict, without rowid;
create index symbols_by_symbol on symbols (symbol, source);

create table spellings (
  source text not null,
  kind text not null, -- 'whole', 'tail' or 'reversed'
  spelling text not null,
  primary key (source, kind, spelling)
) strict, without rowid;
create index spellings_in_order on spellings (kind, spelling, source);

-- The terms arrive split, folded and stemmed. The rowid is the article's id.
create virtual table search using fts5 (title, body, forms, content = '', contentless_delete = 1, tokenize = 'ascii');

create table accounts (
  id integer primary key autoincrement,
  name text not null unique,
  key text not null,
  email text not null,
  password_hash text not null,
  role text not null,
  time integer not null
) strict;
create index accounts_by_key on accounts (key);
create index staff_accounts on accounts (role, key) where role <> 'member';

create table tokens (
  hash text primary key,
  kind text not null, -- 'login' or 'reset'
  account_id integer not null references accounts,
  expires integer not null
) strict, without rowid;
create index tokens_by_account on tokens (account_id);
create index tokens_by_expiry on tokens (expires);

create table bans (
  name text primary key,
  low text, -- the ends of an address range, as 32 hexadecimal digits; null for an account
  high text,
  time integer not null
) strict, without rowid;
create index bans_by_range on bans (low, high);

-- Rate limits, and the questions that have been answered.
create table counters (key text primary key, count integer not null, expires integer not null) strict, without rowid;
create index counters_by_expiry on counters (expires);

create table moderation_log (
  id integer primary key autoincrement,
  time integer not null,
  moderator text not null,
  action text not null,
  subject text not null,
  detail text not null
) strict;
create index moderation_log_by_time on moderation_log (time, id);
