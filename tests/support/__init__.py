"""What the tests and benchmarks share: a real server, and short ways to drive it."""
