title: Made-up seats
map: germany
tiles: {each: 1, grid: hexagons}
datasets:
  - {id: seats, file: seats.csv, value: seats, unit: seats}
