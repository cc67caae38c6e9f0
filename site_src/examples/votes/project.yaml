title: Who won each state, 1976 to 2020
description: Each state is as large as the number of votes cast in it for president.
source: MIT Election Data and Science Lab
notes: The counts are of states, with the District of Columbia.

map: us-states

datasets:
  - id: votes
    title: Votes cast
    unit: votes
    file: ../data/us-states-presidential-results-1976-2020.csv
    key: fips
    time: year
    value: total_votes

colour:
  file: ../data/us-states-presidential-results-1976-2020.csv
  key: fips
  column: winner
  time: year
  colours: {Democratic: "#2f6bb3", Republican: "#c9423a"}
  totals: regions
  mark_changes: true

words: {changed: Flipped}

annotations:
  - region: Georgia
    panel: votes-2020
    text: Democratic for the first time since 1992.
    leader: true

layout: {guarantee: fitted}
