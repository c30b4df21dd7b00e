-- The SQLite migration of the same name describes these changes.
create table api_tokens (
  hash text collate "C" primary key,
  account_id bigint not null references accounts,
  label text not null,
  read_only smallint not null,
  time bigint not null,
  last_used bigint
);
create index api_tokens_by_account on api_tokens (account_id);
