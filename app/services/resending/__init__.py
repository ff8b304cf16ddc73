"""Taking back in the entries that a restore lost. `docs/restores.md` describes the exchange."""
