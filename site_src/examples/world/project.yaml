title: The world's people since 1950
description: Humanity has tripled in seventy years, and Africa's share of it has nearly doubled.
source: United Nations, DESA, Population Division (2024)

map: world

datasets:
  - id: people
    title: Population
    unit: people
    file: ../data/world-population-1950-2020-wide.csv
    key: iso_a3
    columns: [1950, 1975, 2000, 2020]
