title: The electoral college, 1976 to 2020
description: Each square is one electoral vote. The states' votes change after every census.
source: US Census Bureau; MIT Election Data and Science Lab
notes: >
  Each state goes whole to the winner of its popular vote, so the split votes of Maine and Nebraska
  and those of faithless electors do not show.

map: us-states
tiles: 1

datasets:
  - id: college
    title: Electoral votes
    unit: votes
    file: ../data/us-states-electoral-votes-1976-2020.csv
    key: fips
    time: year
    value: electoral_votes

colour:
  file: ../data/us-states-electoral-votes-1976-2020.csv
  key: fips
  column: winner
  time: year
  colours: {Democratic: "#2f6bb3", Republican: "#c9423a"}

tally: {majority: 270}
words: {majority: "{count} to win"}

layout: {guarantee: fitted, seed: 2}
