title: No state is all red or all blue
description: >
  Each state is as large as its vote for president, and is divided as its voters were.
  More Californians than Texans voted Republican in 2020.
source: MIT Election Data and Science Lab

map: us-states

datasets:
  - id: votes
    title: Votes cast
    unit: votes
    file: ../data/us-states-presidential-results-1976-2020.csv
    key: fips
    time: year
    times: [1984, 1992, 2008, 2020]
    value: total_votes
    parts: [democratic, republican]

colour:
  file: ../data/us-states-presidential-results-1976-2020.csv
  key: fips
  column: winner
  time: year
  colours: {Democratic: "#5f9ade", Republican: "#ea6f62"}

words: {paler: "Paler: lost the state"}

layout: {guarantee: fitted}
