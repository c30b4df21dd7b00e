-- The SQLite migration of the same name describes these tables.
create table watchers (
  account_id bigint primary key references accounts,
  mail text not null,
  token text collate "C" not null unique,
  failures integer not null default 0,
  not_before bigint not null default 0
);

create table watches (
  id bigint generated always as identity primary key,
  account_id bigint not null references watchers on delete cascade,
  article_id bigint references articles on delete set null,
  key text collate "C" not null,
  title text collate "C" not null,
  seen bigint not null
);
create index watches_by_subject on watches (article_id, key);
create index watches_by_account on watches (account_id);

create table watched_members (
  watch_id bigint not null references watches on delete cascade,
  article_id bigint not null references articles on delete cascade,
  number bigint not null,
  primary key (watch_id, article_id)
);
create index watched_members_by_article on watched_members (article_id, number);

create table mail_queue (
  watch_id bigint not null references watches on delete cascade,
  revision_id bigint not null references revisions on delete cascade,
  account_id bigint not null,
  due bigint not null,
  sent bigint,
  primary key (watch_id, revision_id)
);
create index mail_queue_by_time on mail_queue (sent, due, account_id);
create index mail_queue_by_account on mail_queue (account_id, revision_id);
create index mail_queue_by_revision on mail_queue (revision_id);
