CREATE TABLE events (
  id INTEGER PRIMARY KEY,
  text TEXT NOT NULL,
  at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
);
