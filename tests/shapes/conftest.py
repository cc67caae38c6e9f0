"""Shapes are seen as the pages and files draw them."""

from tests.render.conftest import built, shires, visit

__all__ = ["built", "shires", "visit"]
