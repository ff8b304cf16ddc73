"""Two records of one person, or one record of two: merging, splitting and tag clashes."""
