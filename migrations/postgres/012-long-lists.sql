alter table wiki add column live_articles bigint not null default 0;
update wiki set live_articles = (select count(*) from articles where live = 1);
create function count_article() returns trigger language plpgsql as $$
begin
  update wiki set live_articles = live_articles + coalesce(new.live, 0) - old.live;
  return null;
end $$;
create trigger count_changed_article after update of live on articles
  for each row when (new.live <> old.live) execute function count_article();
create trigger count_removed_article after delete on articles
  for each row when (old.live = 1) execute function count_article();

create index file_uses_in_order on file_uses (sort_key);
