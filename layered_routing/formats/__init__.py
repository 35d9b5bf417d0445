"""Readers of files that bring no layout of their own, and of our own JSON."""
