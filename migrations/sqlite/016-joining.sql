-- What a member sees of their logins. A token's kind can now also be 'confirm', for an e-mail address.
alter table tokens add column time integer not null default 0;
alter table tokens add column browser text not null default '';
alter table tokens add column address text not null default '';
-- A login lasts 30 days.
update tokens set time = expires - 2592000000 where kind = 'login';

-- A row goes when its invitation is used or withdrawn.
create table invitations (
  id integer primary key autoincrement,
  hash text not null unique, -- of the token that the moderator saw
  mailed_hash text not null, -- of the longer token that was mailed, which also confirms the address
  email text not null,
  inviter_id integer not null references accounts,
  time integer not null,
  expires integer not null
) strict;

-- People at a sign-on provider, and the accounts that they log in to.
create table identities (
  issuer text not null,
  subject text not null,
  account_id integer not null references accounts,
  label text not null, -- their address or name there when it was linked, for display only
  time integer not null,
  primary key (issuer, subject)
) strict, without rowid;
create index identities_by_account on identities (account_id);
