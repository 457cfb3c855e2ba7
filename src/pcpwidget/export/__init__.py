"""Offline pages, static figures and CSV."""
