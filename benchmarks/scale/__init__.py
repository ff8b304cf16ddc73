"""The product at ten times an ordinary load. Run `python -m benchmarks.scale` in the project's folder."""
