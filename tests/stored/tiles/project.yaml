title: Made-up seats
map: germany
tiles: 1
datasets:
  - {id: seats, file: seats.csv, time: year, value: seats, parts_by: party, unit: seats}
