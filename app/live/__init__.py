"""Keeping every open board up to date."""
