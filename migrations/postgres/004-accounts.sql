-- The SQLite migration of the same name describes these changes.
alter table bans add column expires bigint;
alter table bans add column reason text not null default '';
create index bans_by_expiry on bans (expires);

create table skeletons (digest text collate "C" not null, kind text not null, primary key (digest, kind));
alter table wiki add column skeletons_account bigint not null default 0;
alter table wiki add column skeletons_author bigint not null default 0;

create index articles_with_invisibles on articles (key)
  where key ~ '[\u034f\u115f-\u1160\u17b4-\u17b5\u180b-\u180f\u200c-\u200d\u2061-\u206f\u2800\u3164\ufe00-\ufe0f\uffa0\ufff0-\ufff8\U0001bca0-\U0001bca3\U0001d173-\U0001d17a\U000e0000-\U000e0fff]';
create index aliases_with_invisibles on aliases (key)
  where key ~ '[\u034f\u115f-\u1160\u17b4-\u17b5\u180b-\u180f\u200c-\u200d\u2061-\u206f\u2800\u3164\ufe00-\ufe0f\uffa0\ufff0-\ufff8\U0001bca0-\U0001bca3\U0001d173-\U0001d17a\U000e0000-\U000e0fff]';
