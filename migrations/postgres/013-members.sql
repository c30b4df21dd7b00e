-- The SQLite migration of the same name describes these changes.
alter table accounts add column email_confirmed integer not null default 0;
alter table accounts add column feed_token text not null default '';
update accounts set feed_token = replace(gen_random_uuid()::text, '-', '');
create index accounts_by_feed_token on accounts (feed_token);
alter table accounts add column closed bigint;
