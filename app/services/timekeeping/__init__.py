"""Keeping the server's clock steady, comparing it with other clocks, and correcting it."""
