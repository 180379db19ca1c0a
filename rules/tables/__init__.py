"""Limits and tables as data, each with its citation."""
