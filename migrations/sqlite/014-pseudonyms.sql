-- The key for anonymous editors' pseudonyms, if a faithful dump brought one. Otherwise it is made from the secret.
alter table wiki add column pseudonym_key text not null default '';
-- 1 if the last server to start had pseudonyms fixed by its flag, which an export cannot see.
alter table wiki add column pseudonyms_fixed integer not null default 0;
