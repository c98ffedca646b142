CREATE TABLE cities (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  country TEXT NOT NULL,
  population INTEGER NOT NULL,
  latitude REAL NOT NULL,
  longitude REAL NOT NULL
);

-- One index for each order, with and without the country filter. SQLite ends each with the id.
CREATE INDEX cities_name ON cities (name);
CREATE INDEX cities_population ON cities (population);
CREATE INDEX cities_country ON cities (country);
CREATE INDEX cities_country_name ON cities (country, name);
CREATE INDEX cities_country_population ON cities (country, population);
