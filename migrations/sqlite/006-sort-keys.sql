-- Lists are ordered by "sort_key", which src/search/sort-key.ts makes from the row's key. "source_sort" is that of "source".
-- An ASCII key is its own sort key. The others are filled in when the wiki is opened, and by the rebuild.
alter table articles add column sort_key text not null default '';
update articles set sort_key = key;
drop index articles_by_state;
drop index uncategorized_articles;
create index articles_by_state on articles (live, sort_key, title);
create index uncategorized_articles on articles (live, categorized, sort_key, title) where live = 1 and categorized = 0;

create table sorted_links (
  source text not null,
  source_sort text not null,
  kind text not null, -- 'link' or 'topic'
  key text not null,
  sort_key text not null,
  title text not null,
  target text not null, -- the key, or that of the article which has it as an alias
  primary key (source, kind, sort_key)
) strict, without rowid;
insert into sorted_links select source, source, kind, key, key, title, target from links;
drop table links;
alter table sorted_links rename to links;
create index links_by_target on links (target, kind, source_sort);

alter table targets add column sort_key text not null default '';
update targets set sort_key = key;
drop index wanted_targets;
drop index orphaned_targets;
drop index topic_targets;
create index wanted_targets on targets (referrers desc, sort_key) where live = 0;
create index orphaned_targets on targets (sort_key) where live = 1 and referrers = 0;
create index topic_targets on targets (sort_key, members) where members > 0;

alter table symbols add column source_sort text not null default '';
update symbols set source_sort = source;
drop index symbols_by_symbol;
create index symbols_by_symbol on symbols (symbol, source_sort);

alter table accounts add column sort_key text not null default '';
update accounts set sort_key = key;
create index accounts_in_order on accounts (sort_key, name);

alter table bans add column sort_key text not null default '';
create index bans_in_order on bans (sort_key, name);

-- 0 makes the next command that opens the wiki renew the keys and sort keys of titles and names.
alter table wiki add column keyed integer not null default 1;
update wiki set keyed = 0 where exists (select 1 from articles) or exists (select 1 from accounts) or exists (select 1 from bans);
-- Skeletons are made with the folding of keys.
delete from skeletons;
update wiki set indexed = 0, skeletons_account = 0, skeletons_author = 0;
