"""Taking identities out of exports, and erasing them for good."""
