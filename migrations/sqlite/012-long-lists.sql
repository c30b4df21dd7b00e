-- How many articles are live, so that no page has to count them. The triggers keep it.
alter table wiki add column live_articles integer not null default 0;
update wiki set live_articles = (select count(*) from articles where live = 1);
create trigger count_changed_article after update of live on articles when new.live <> old.live
  begin update wiki set live_articles = live_articles + new.live - old.live; end;
create trigger count_removed_article after delete on articles when old.live = 1
  begin update wiki set live_articles = live_articles - 1; end;

create index file_uses_in_order on file_uses (sort_key);
