"""The parts of make_atlas.py."""
