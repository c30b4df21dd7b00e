-- A GIN index knows no weights, so looking for a common word in titles alone read every article's terms.
alter table search add column title_terms tsvector not null generated always as (ts_filter(terms, '{a}')) stored;
create index search_title_terms on search using gin (title_terms) with (fastupdate = off);
analyze search;
