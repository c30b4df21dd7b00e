-- The Quicklisp dist that the operator has loaded. Both are null on a wiki that has none.
alter table wiki add column dist_name text;
alter table wiki add column dist_version text;

-- The projects of that dist, and those of earlier ones that have left it.
create table libraries (
  name text primary key, -- in lower case, as are the names of systems
  key text not null, -- of the title that is spelled as the name
  sort_key text not null,
  system text not null, -- the one to quickload
  released text not null, -- YYYY-MM-DD
  repository text, -- a web address
  last_dist text, -- null while it is in the dist, and then the version of the last loaded dist that had it
  dependants integer not null -- how many projects of the dist need it
) strict, without rowid;
create index libraries_by_key on libraries (key);

-- A project that has left keeps its rows in these two tables.
create table library_systems (
  library text not null,
  name text not null,
  primary key (library, name)
) strict, without rowid;
create index library_systems_by_name on library_systems (name);

-- From project to project, without what only tests need.
create table library_needs (
  library text not null,
  needs text not null,
  primary key (library, needs)
) strict, without rowid;
create index library_needs_by_needed on library_needs (needs);
