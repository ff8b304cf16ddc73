"""Keeping what is said of loads and whereabouts, and writing what stands."""
