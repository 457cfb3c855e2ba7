"""Offline pages and static figures."""
