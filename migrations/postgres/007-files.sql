-- ../sqlite/007-files.sql describes these tables.
create table file_chunks (
  digest text collate "C" not null,
  position integer not null,
  bytes bytea not null,
  primary key (digest, position)
);
-- Most files are compressed already.
alter table file_chunks alter bytes set storage external;

create table files (key text collate "C" primary key, title text not null, source text not null);

create table picture_copies (
  digest text collate "C" not null,
  width integer not null,
  bytes bytea not null,
  primary key (digest, width)
);

create table file_uses (
  source text collate "C" not null,
  source_sort text collate "C" not null,
  key text collate "C" not null,
  sort_key text collate "C" not null,
  title text collate "C" not null,
  primary key (source, key)
);
create index file_uses_by_file on file_uses (key, source_sort);

update wiki set indexed = 0;
