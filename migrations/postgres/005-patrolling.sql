-- ../sqlite/005-patrolling.sql describes these changes.
alter table revisions add column imported bigint not null default 0;
create index revisions_by_import on revisions (imported, time, id);
create index deletions on revisions (imported, time, id) where size = 0;
create table imports (time bigint primary key, revisions integer not null);

create table blocked_hosts (host text collate "C" primary key, time bigint not null, reason text not null);

create table hosts (source text collate "C" not null, host text collate "C" not null, primary key (source, host));
create index hosts_in_order on hosts (host, source);
update wiki set indexed = 0;
