"""Parse, authorise, call a service, render."""
