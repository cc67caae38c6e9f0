"""The annealer's compiled inner loop. All of it but `records` imports Numba.

A chain holds one layout and a drawing of it for each of a few panels. Areas are springs rather
than constraints, so a move is judged by relaxing only the walls around it, and the cost of a step
does not grow with the map. Each spring's rest size is nudged until its area is true (an augmented
Lagrangian), which lets a move feel what it does to the far side of the map.
"""
