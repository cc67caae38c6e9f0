title: Land, people and income
description: The three maps that Erwin Raisz drew in 1934, with recent figures and one layout.
source: US Census Bureau; Bureau of Economic Analysis

map: {builtin: us-states, exclude: [AK, HI, DC]}

datasets:
  - {id: land, title: Land area, unit: km², file: ../data/us-states-measures.csv, value: area_km2}
  - id: people
    title: Population, 2016
    unit: people
    file: ../data/us-states-measures.csv
    value: population_2016
  - id: income
    title: Personal income, 2008
    unit: $
    multiplier: 1e6
    file: ../data/us-states-measures.csv
    value: personal_income_2008_musd
