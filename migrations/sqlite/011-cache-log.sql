-- How many writes have changed `generation`.
alter table wiki add column writes integer not null default 0;

-- The latest of those writes, each with the tags of the cached pages that it has outdated.
create table cache_log (
  number integer primary key,
  generation integer not null,
  tags text not null -- a JSON array
) strict;
insert into cache_log select writes, generation, '[]' from wiki;
