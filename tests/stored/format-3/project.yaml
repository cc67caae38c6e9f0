title: Votes for president
source: MIT Election Data and Science Lab

map: {builtin: us-states, exclude: [DC]}

datasets:
  - {id: votes, title: Votes, file: states.csv, columns: [1976, 2020], unit: votes}

colour: {by: category, file: states.csv, column: winner_2020}

layout:
  guarantee: fitted
  keep: [[California, Arizona]]
  apart: [[Ohio, Virginia]]
  place:
    - {region: Michigan, north_of: Ohio}
    - {region: Alaska, at: [0.05, 0.05]}
