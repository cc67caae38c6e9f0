# The lock beside this file is what a first build gives. To remake it, delete it and, from the
# checkout, run: rectreport build rectreport/data/demo/project.yaml -o report
title: Land, people, income and votes
description: >-
  In 1934 Erwin Raisz drew the United States by land, people and wealth. Here is one layout
  for the same three ideas, and for three presidential elections.
source: US Census Bureau; Bureau of Economic Analysis; MIT Election Data and Science Lab

map: {builtin: us-states, exclude: [DC]}
true_map: true

datasets:
  - {id: land, title: Land area, file: states.csv, value: area_km2, unit: km²}
  - {id: people, title: "Population, 2016", file: states.csv, value: population_2016, unit: people}
  - {id: income, title: "Personal income, 2008", file: states.csv, value: income_2008_usd, unit: $}
  - {id: votes, title: Votes for president, file: states.csv, columns: [1976, 2000, 2020], unit: votes}
