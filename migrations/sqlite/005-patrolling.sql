-- The time of the import that brought a revision, or 0 if it was made here. It lies behind the source, so
-- queries take it from an index.
alter table revisions add column imported integer not null default 0;
create index revisions_by_import on revisions (imported, time, id);
create index deletions on revisions (imported, time, id) where size = 0;
create table imports (time integer not null unique, revisions integer not null) strict;

create table blocked_hosts (host text not null unique, time integer not null, reason text not null) strict;

-- Derived: the hosts of an article's outside links and pictures. "www.example.org" is stored as
-- "org.example.www.", so that a host and all below it are one range.
create table hosts (source text not null, host text not null, primary key (source, host)) strict, without rowid;
create index hosts_in_order on hosts (host, source);
update wiki set indexed = 0;
