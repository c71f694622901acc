"""Processes that do work which may have to be stopped. `pool.in_workers` is the way in."""
