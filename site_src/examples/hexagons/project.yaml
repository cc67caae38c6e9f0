title: Where populations are oldest
description: Each hexagon is one country or territory, however many people live there.
source: United Nations, DESA, Population Division (2024)

map: world
tiles: {each: 1, grid: hexagons}
groups: continent
labels: short

datasets:
  - id: places
    title: Countries and territories, 2020
    unit: places
    equal: true
    file: ../data/world-measures.csv
    key: iso_a3
  - id: people
    title: People
    file: ../data/world-measures.csv
    key: iso_a3
    value: population_2020
    draw: false
  - id: older
    title: Aged 65 or more
    file: ../data/world-measures.csv
    key: iso_a3
    value: aged_65_plus_2020
    draw: false
  - {id: share, title: Share aged 65 or more, formula: older / people, format: ".0%", draw: false}

colour: {by: dataset, of: share, breaks: [0.05, 0.1, 0.15, 0.2]}
