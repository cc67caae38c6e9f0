title: Five paddocks, by their fences
description: Here a rectangle's outline, not its area, is the value.
notes: The paddocks and their fences are invented.

graph:
  edges:
    - [North, East]
    - [East, South]
    - [South, West]
    - [West, North]
    - [Pond, North]
    - [Pond, East]
    - [Pond, South]
    - [Pond, West]
  positions: {North: [0, 1], East: [1, 0], South: [0, -1], West: [-1, 0], Pond: [0, 0]}

datasets:
  - {id: fence, title: Fence, unit: m, measure: perimeter, file: fences.csv, columns: [Spring, Autumn]}

layout: {exact: true}
