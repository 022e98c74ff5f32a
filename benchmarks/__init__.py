"""Speed and error beside peers, and growth in time and memory. Run `python -m benchmarks`."""
