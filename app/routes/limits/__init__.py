"""How much, and how fast, one caller may ask."""
