"""Applying changes to a scene, and keeping Python and the page in step."""
