"""Measurements that anyone can repeat. Run them from a checkout, as `python -m benchmarks.NAME`."""
