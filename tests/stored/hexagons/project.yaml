title: Made-up seats
map: germany
tiles: {each: 1, grid: hexagons}
datasets:
  - {id: seats, file: seats.csv, time: year, value: seats, parts_by: party, unit: seats}
