-- Each city's name from each of its words on, so that a search can seek to the start of a word. A full-text
-- table would find any part of a name, but `wrangler d1 export` refuses a database that has one.
CREATE TABLE city_words (
  words TEXT NOT NULL,
  id INTEGER NOT NULL,
  PRIMARY KEY (words, id)
) WITHOUT ROWID;
