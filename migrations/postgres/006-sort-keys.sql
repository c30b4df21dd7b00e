-- ../sqlite/006-sort-keys.sql describes these changes.
drop index articles_by_state, uncategorized_articles, links_by_target, wanted_targets, orphaned_targets, topic_targets,
  symbols_by_symbol;

alter table articles add column sort_key text collate "C" not null default '';
update articles set sort_key = key;
create index articles_by_state on articles (live, sort_key);
create index uncategorized_articles on articles (sort_key) where live = 1 and categorized = 0;

alter table links drop constraint links_pkey,
  add column source_sort text collate "C" not null default '',
  add column sort_key text collate "C" not null default '';
update links set source_sort = source, sort_key = key;
alter table links add primary key (source, kind, sort_key);
create index links_by_target on links (target, kind, source_sort);

alter table targets add column sort_key text collate "C" not null default '';
update targets set sort_key = key;
create index wanted_targets on targets (referrers desc, sort_key) where live = 0;
create index orphaned_targets on targets (sort_key) where live = 1 and referrers = 0;
create index topic_targets on targets (sort_key) where members > 0;

alter table symbols add column source_sort text collate "C" not null default '';
update symbols set source_sort = source;
create index symbols_by_symbol on symbols (symbol, source_sort);

alter table accounts add column sort_key text collate "C" not null default '';
update accounts set sort_key = key;
create index accounts_in_order on accounts (sort_key, name);

alter table bans add column sort_key text collate "C" not null default '';
create index bans_in_order on bans (sort_key, name);

alter table wiki add column keyed smallint not null default 1;
update wiki set keyed = 0 where exists (select 1 from articles) or exists (select 1 from accounts) or exists (select 1 from bans);
delete from skeletons;
update wiki set indexed = 0, skeletons_account = 0, skeletons_author = 0;
