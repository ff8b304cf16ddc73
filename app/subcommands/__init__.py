"""What each `mci` command does. `app/cli.py` imports a module here only when its command runs."""
