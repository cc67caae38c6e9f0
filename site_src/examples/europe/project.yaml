title: Europas Wirtschaftskraft liegt im Westen
description: Dieselben Länder, einmal nach Einwohnern und einmal nach Wirtschaftsleistung bemessen.
source: Vereinte Nationen, DESA, Population Division (2024); Gapminder
notes: Wirtschaftsleistung kaufkraftbereinigt, um 2015; Einwohner 2020.
locale: de

map: europe
missing: drop

datasets:
  - id: people
    title: Bevölkerung
    unit: Menschen
    file: ../data/world-measures.csv
    key: iso_a3
    value: population_2020
  - id: output
    title: Wirtschaftsleistung
    unit: $
    multiplier: 1e6
    file: ../data/world-measures.csv
    key: iso_a3
    value: gdp_ppp_musd

colour:
  of: output
  to: people
  title: Wirtschaftsleistung je Einwohner
  unit: $
  format: ",.0f"
  breaks: [15000, 25000, 35000, 45000]

layout: {shapes: notched}
