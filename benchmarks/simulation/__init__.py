"""Simulated incidents, in which the transport advice is compared with two simple policies."""
