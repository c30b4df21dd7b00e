-- An account that has watched something, or has chosen how it gets mail.
create table watchers (
  account_id integer primary key references accounts,
  mail text not null, -- 'each', 'daily' or 'none'
  token text not null unique, -- in the link that stops the mail. It is not hashed, because every mail has it.
  failures integer not null default 0, -- of its mails, since the last that went out
  not_before integer not null default 0 -- when the next mail may be tried: after a failure, or once a server's lease ends
) strict;

-- A watch is on an article, under whatever title. Without one, it is on whatever its key leads to.
create table watches (
  id integer primary key autoincrement,
  account_id integer not null references watchers on delete cascade,
  article_id integer references articles on delete set null,
  key text not null,
  title text not null,
  seen integer not null -- changes after this time are unseen
) strict;
create index watches_by_subject on watches (article_id, key);
create index watches_by_account on watches (account_id);

-- The last revision that was made to an article while it was in a watched topic. It may have left the topic by that.
create table watched_members (
  watch_id integer not null references watches on delete cascade,
  article_id integer not null references articles on delete cascade,
  number integer not null,
  primary key (watch_id, article_id)
) strict, without rowid;
create index watched_members_by_article on watched_members (article_id, number);

-- The changes that are to be mailed. A row stays for some minutes after that, to tell a burst by.
create table mail_queue (
  watch_id integer not null references watches on delete cascade,
  revision_id integer not null references revisions on delete cascade,
  account_id integer not null,
  due integer not null,
  sent integer,
  primary key (watch_id, revision_id)
) strict, without rowid;
create index mail_queue_by_time on mail_queue (sent, due, account_id);
create index mail_queue_by_account on mail_queue (account_id, revision_id);
create index mail_queue_by_revision on mail_queue (revision_id);
