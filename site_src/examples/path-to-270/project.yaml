title: Find a path to 270
description: The eight grey states were won by less than five points in 2020.
source: MIT Election Data and Science Lab
notes: Maine and Nebraska can split their votes. Here each goes whole to one party.

map: us-states

datasets:
  - {id: votes, title: Electoral votes, file: states.csv, value: electoral_votes, unit: votes}

colour:
  file: states.csv
  column: winner
  colours: {Democratic: "#2f6bb3", Republican: "#c9423a"}

tally: {majority: 270}
what_if: true
