"""The kinds of shape that regions are drawn as. `model/shapes.py` says what each must answer."""
