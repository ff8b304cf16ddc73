"""Units and the requests for them, from declaring a level to demobilizing."""
