"""Who may come in: accounts, invitations and signed-in browsers."""
