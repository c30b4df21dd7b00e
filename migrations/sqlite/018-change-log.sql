-- Every change to a history, in the order in which it was stored. No row is ever changed or removed.
create table change_log (
  id integer primary key,
  stamp integer not null, -- random, so that a restored backup cannot repeat a position
  kind text not null, -- 'revision' (one is added), 'visibility' (the public sees more or less of one) or 'removal' (of a history)
  revision_id integer, -- a later removal may have deleted it
  -- Of a removal:
  feed_id text,
  is_file integer,
  time integer
) strict;

-- "+ 0" makes SQLite read an index, and not every source.
insert into change_log (id, stamp, kind, revision_id)
  select id, (select random() & 0x7fffffffffff), 'revision', id from revisions order by id + 0;

-- A feed id names one article. An import could give it to a second, which now gets its own.
update articles set feed_id = substr(feed_id, 1, 36) || '-' || id
  where exists (select 1 from articles earlier where earlier.feed_id = articles.feed_id and earlier.id < articles.id);
