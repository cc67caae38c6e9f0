title: The world by people, output and emissions
description: >
  Africa has 18% of the world's people, 5% of its output and 4% of its carbon dioxide.
  North America has 8% of the people and a fifth of the other two.
source: United Nations, DESA, Population Division (2024); Gapminder; Bokeh sample data
notes: Output is at purchasing power parity, for about 2015.

map: world
groups: continent

datasets:
  - id: people
    title: Population, 2020
    unit: people
    file: ../data/world-measures.csv
    key: iso_a3
    value: population_2020
  - id: output
    title: Output
    unit: $
    multiplier: 1e6
    file: ../data/world-measures.csv
    key: iso_a3
    value: gdp_ppp_musd
  - id: emissions
    title: CO₂ emissions, 2010
    unit: tonnes
    multiplier: 1000
    file: ../data/world-measures.csv
    key: iso_a3
    value: co2_2010_kt

layout: {shapes: notched}
