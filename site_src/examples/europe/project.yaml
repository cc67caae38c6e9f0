title: Europe's people and output
description: The same countries by population and by gross domestic product.
source: United Nations, DESA, Population Division (2024); Gapminder
notes: Output is income per head at purchasing power parity, times population, for about 2015.

map: europe
missing: drop

datasets:
  - id: people
    title: Population, 2020
    unit: people
    file: ../data/world-measures.csv
    key: iso_a3
    value: population_2020
  - id: output
    title: Output
    unit: million dollars
    file: ../data/world-measures.csv
    key: iso_a3
    value: gdp_ppp_musd

layout: {guarantee: fitted}
