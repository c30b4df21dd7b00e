-- The SQLite migration of the same name describes these tables.
alter table wiki add column dist_name text;
alter table wiki add column dist_version text;

create table libraries (
  name text collate "C" primary key,
  key text collate "C" not null,
  sort_key text collate "C" not null,
  system text collate "C" not null,
  released text collate "C" not null,
  repository text,
  last_dist text collate "C",
  dependants integer not null
);
create index libraries_by_key on libraries (key);

create table library_systems (
  library text collate "C" not null,
  name text collate "C" not null,
  primary key (library, name)
);
create index library_systems_by_name on library_systems (name);

create table library_needs (
  library text collate "C" not null,
  needs text collate "C" not null,
  primary key (library, needs)
);
create index library_needs_by_needed on library_needs (needs);
