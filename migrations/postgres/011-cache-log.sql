-- How many writes have changed `generation`.
alter table wiki add column writes bigint not null default 0;

-- The latest of those writes, each with the tags of the cached pages that it has outdated.
create table cache_log (
  number bigint primary key,
  generation bigint not null,
  tags text not null -- a JSON array
);
insert into cache_log select writes, generation, '[]' from wiki;
