-- "layout" says where the headings and addresses of "text" are, as JSON.
drop table texts;
create table texts (article_id integer primary key, layout text not null, text text not null) strict;

-- How much each term counts in an article, as src/search/weights.ts writes it.
create table weights (article_id integer primary key, weights blob not null) strict;

-- Three letters start so many words that merging their entries at each search would take too long.
drop table search;
create virtual table search using fts5 (title, body, forms, content = '', contentless_delete = 1, tokenize = 'ascii', prefix = '3');

update wiki set indexed = 0;
