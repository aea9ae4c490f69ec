# PostgreSQL's columns hold no longer id.
limit.maxIDLength:
  - value: 255
