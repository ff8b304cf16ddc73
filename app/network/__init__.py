"""The addresses and certificates by which phones reach the server."""
