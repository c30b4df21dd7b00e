-- The SQLite migration of the same name describes these changes.
alter table tokens add column time bigint not null default 0;
alter table tokens add column browser text not null default '';
alter table tokens add column address text not null default '';
update tokens set time = expires - 2592000000 where kind = 'login';

create table invitations (
  id bigint generated always as identity primary key,
  hash text collate "C" not null unique,
  mailed_hash text not null,
  email text not null,
  inviter_id bigint not null references accounts,
  time bigint not null,
  expires bigint not null
);

create table identities (
  issuer text collate "C" not null,
  subject text collate "C" not null,
  account_id bigint not null references accounts,
  label text not null,
  time bigint not null,
  primary key (issuer, subject)
);
create index identities_by_account on identities (account_id);
