-- 1 if every text that the article ever held is hidden. Its title is then kept from the public.
alter table articles add column withheld integer not null default 0;
create index articles_by_feed_id on articles (feed_id);
update articles set withheld = 1 where live = 0
  and exists (select 1 from revisions where article_id = articles.id and hidden = 1)
  and not exists (select 1 from revisions where article_id = articles.id and hidden = 0 and size > 0);

-- What moderation knows of a revision. Few have a row here, and reading one never passes its source.
create table revision_marks (
  revision_id integer primary key references revisions on delete cascade,
  revert text, -- 'reverted' if its author was, 'reverting' if a revert made it
  withheld_title text, -- of a rename: the one of its titles that is kept from the public
  took_alias text, -- the alias that gave way to its title
  took_alias_from text -- the feed_id of that alias's article, or '' if the title was free
) strict;
create index renames on revisions (article_id, number) where renamed_from is not null;

-- "action" becomes a code, and "detail" a bare role, author or alias.
alter table moderation_log add column article_id integer references articles on delete set null;
alter table moderation_log add column revision integer;
alter table moderation_log add column expires integer;
alter table moderation_log add column reason text not null default '';
update moderation_log set action = case action
  when 'banned' then 'ban' when 'lifted the ban on' then 'unban' when 'changed the role of' then 'set-role'
  when 'protected' then 'protect' when 'unprotected' then 'unprotect' when 'reverted' then 'revert'
  when 'hid a revision of' then 'hide' when 'showed a revision of' then 'show' else action end;
update moderation_log set detail = substr(detail, 5) where action = 'set-role' and substr(detail, 1, 4) = 'now ';
update moderation_log set detail = substr(detail, 14) where action = 'revert' and substr(detail, 1, 13) = 'the edits by ';
update moderation_log set revision = cast(substr(detail, 10) as bigint), detail = ''
  where action in ('hide', 'show') and substr(detail, 1, 9) = 'revision '
  and length(detail) between 10 and 24 and ltrim(substr(detail, 10), '0123456789') = '';
-- The article is the first to have left that title since, or else the one that has it now.
create index passing_titles on articles (title);
update moderation_log set article_id = coalesce(
    (select r.article_id from revisions r where r.renamed_from = subject and r.renamed_from is not null
      and r.time > moderation_log.time order by r.time limit 1),
    (select id from articles where title = subject))
  where action in ('protect', 'unprotect', 'hide', 'show', 'revert');
drop index passing_titles;
create index moderation_log_by_action on moderation_log (action);
create index moderation_log_by_article on moderation_log (article_id);
