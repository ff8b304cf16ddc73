"""Backups: one portable file for a whole server, whichever database it uses."""
