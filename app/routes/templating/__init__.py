"""The Jinja environment, and what templates may call."""
