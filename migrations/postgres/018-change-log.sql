-- ../sqlite/018-change-log.sql describes these.
create table change_log (
  id bigint not null,
  stamp bigint not null,
  kind text not null,
  revision_id bigint,
  feed_id text,
  is_file smallint,
  time bigint
);

insert into change_log (id, stamp, kind, revision_id)
  select id, (select floor(random() * 2 ^ 47)), 'revision', id from revisions;
alter table change_log add primary key (id);
analyze change_log;

update articles set feed_id = substr(feed_id, 1, 36) || '-' || id
  where exists (select 1 from articles earlier where earlier.feed_id = articles.feed_id and earlier.id < articles.id);
