"""Pure functions and values. Nothing here reads a database, a request or the clock."""
