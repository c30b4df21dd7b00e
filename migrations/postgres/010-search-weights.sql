-- ../sqlite/010-search-weights.sql describes "texts" and "weights".
-- A search reads many of these rows, so they stay uncompressed as long as they fit in a page.
drop table texts;
create table texts (article_id bigint primary key, layout text not null, text text not null) with (toast_tuple_target = 8160);

create table weights (article_id bigint primary key, weights bytea not null) with (toast_tuple_target = 8160);
alter table weights alter column weights set storage external;

-- "terms" has each term once, without positions, and "ordered" has them all in order, for phrases.
-- "cut" says that they are more than a tsvector holds.
drop table search;
create table search (
  article_id bigint primary key,
  cut boolean not null,
  terms tsvector not null,
  ordered text collate "C" not null
) with (toast_tuple_target = 8160);
create index search_terms on search using gin (terms) with (fastupdate = off);

update wiki set indexed = 0;
