alter table bans add column expires integer; -- null for a ban without an end
alter table bans add column reason text not null default '';
create index bans_by_expiry on bans (expires);

-- Digests of what the names of accounts and authors look like. Adding an account brings them up to date.
create table skeletons (
  digest text not null,
  kind text not null, -- 'account' or 'author'
  primary key (digest, kind)
) strict, without rowid;
-- The ids of the last account and the last revision whose names are in "skeletons".
alter table wiki add column skeletons_account integer not null default 0;
alter table wiki add column skeletons_author integer not null default 0;

-- The few keys that hold an invisible character. The condition is the dialect's "hasInvisibles"; 45 is a hyphen.
create index articles_with_invisibles on articles (key)
  where key glob '*[' || char(847, 4447, 45, 4448, 6068, 45, 6069, 6155, 45, 6159, 8204, 45, 8205, 8289, 45, 8303, 10240, 12644, 65024, 45, 65039, 65440, 65520, 45, 65528, 113824, 45, 113827, 119155, 45, 119162, 917504, 45, 921599) || ']*';
create index aliases_with_invisibles on aliases (key)
  where key glob '*[' || char(847, 4447, 45, 4448, 6068, 45, 6069, 6155, 45, 6159, 8204, 45, 8205, 8289, 45, 8303, 10240, 12644, 65024, 45, 65039, 65440, 65520, 45, 65528, 113824, 45, 113827, 119155, 45, 119162, 917504, 45, 921599) || ']*';
