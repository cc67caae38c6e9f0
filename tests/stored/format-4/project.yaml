title: Made-up seats

map: germany

datasets:
  - {id: seats, title: Seats, file: seats.csv, time: year, value: seats, parts_by: party}

layout: {shapes: notched}
