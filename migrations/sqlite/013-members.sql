-- 1 once the address is known to be the owner's. Only then does it get mail about changes.
alter table accounts add column email_confirmed integer not null default 0;
-- The secret in the addresses of the account's feeds. It is not hashed, because Preferences shows it.
alter table accounts add column feed_token text not null default '';
update accounts set feed_token = lower(hex(randomblob(16)));
create index accounts_by_feed_token on accounts (feed_token);
-- When its owner closed it. The row stays, so that nobody else can take the name that its edits bear.
alter table accounts add column closed integer;
