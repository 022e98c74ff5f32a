"""Speed and error beside peers, and growth in time and memory. Run `python -m benchmarks`."""

import os

# Before NumPy loads: idle threads would spin, and be counted as processor time.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
