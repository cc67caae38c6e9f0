title: One plan, three briefs
description: Each room touches exactly the rooms that it should, whatever their sizes.
notes: The rooms and their sizes are invented.

graph:
  edges:
    - [Hall, Living room]
    - [Hall, Kitchen]
    - [Hall, Bedroom]
    - [Hall, Bathroom]
    - [Living room, Kitchen]
    - [Living room, Terrace]
    - [Living room, Study]
    - [Living room, Bedroom]
    - [Study, Bedroom]
    - [Study, Terrace]
    - [Bedroom, Bathroom]
    - [Kitchen, Bathroom]
  positions:
    Terrace: [0, 3]
    Living room: [0, 2]
    Study: [2, 2.5]
    Kitchen: [-1, 0]
    Hall: [0.5, 0.8]
    Bedroom: [2, 1]
    Bathroom: [1, -0.5]

datasets:
  - {id: plan, title: Floor area, unit: m², file: rooms.csv, columns: [Couple, Family, Home office]}

layout: {exact: true}
