-- The tokens with which programs act for members. A row goes when its token is revoked or ended.
create table api_tokens (
  hash text primary key,
  account_id integer not null references accounts,
  label text not null,
  read_only integer not null,
  time integer not null,
  last_used integer -- to about a minute, and null until the first use
) strict, without rowid;
create index api_tokens_by_account on api_tokens (account_id);
