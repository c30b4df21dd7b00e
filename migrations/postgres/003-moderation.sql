-- ../sqlite/003-moderation.sql describes these changes.
alter table articles add column withheld smallint not null default 0;
create index articles_by_feed_id on articles (feed_id);
update articles set withheld = 1 where live = 0
  and exists (select 1 from revisions where article_id = articles.id and hidden = 1)
  and not exists (select 1 from revisions where article_id = articles.id and hidden = 0 and size > 0);

create table revision_marks (
  revision_id bigint primary key references revisions on delete cascade,
  revert text,
  withheld_title text,
  took_alias text,
  took_alias_from text
);
create index renames on revisions (article_id, number) where renamed_from is not null;

alter table moderation_log add column article_id bigint references articles on delete set null;
alter table moderation_log add column revision bigint;
alter table moderation_log add column expires bigint;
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
create index passing_titles on articles (title);
update moderation_log set article_id = coalesce(
    (select r.article_id from revisions r where r.renamed_from = subject and r.renamed_from is not null
      and r.time > moderation_log.time order by r.time limit 1),
    (select id from articles where title = subject))
  where action in ('protect', 'unprotect', 'hide', 'show', 'revert');
drop index passing_titles;
create index moderation_log_by_action on moderation_log (action);
create index moderation_log_by_article on moderation_log (article_id);
