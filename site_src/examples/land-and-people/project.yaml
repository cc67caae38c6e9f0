title: How land and people voted
description: The election for US president in 2020, with each state in the colour of its winner.
source: MIT Election Data and Science Lab; US Census Bureau

map: us-states

datasets:
  - {id: land, title: Area, unit: km², file: ../data/us-states-measures.csv, value: area_km2}
  - id: votes
    title: Votes cast
    unit: votes
    file: ../data/us-states-measures.csv
    value: votes_2020

colour:
  file: ../data/us-states-presidential-results-1976-2020.csv
  key: fips
  where: {year: 2020}
  column: winner
  colours: {Democratic: "#2f6bb3", Republican: "#c9423a"}

open: votes

story:
  - text: The map looks red. But land does not vote.
    true_map: true
    seconds: 3
  - text: People do. Drawn by their votes, the states that Biden won fill 59% of the map.
    panel: votes
  - text: Drawn by their area, they fill only 36% of it.
    panel: land
  - text: These six states have 30% of the land…
    highlight: [AK, ID, MT, WY, ND, SD]
  - text: …and together they cast fewer votes than New Jersey.
    panel: votes
    highlight: [AK, ID, MT, WY, ND, SD, NJ]
  - text: Biden led by seven million votes, yet he won three states by only 43,000 in all.
    highlight: [AZ, GA, WI]
  - text: Georgia had not chosen a Democrat since 1992.
    highlight: [GA]
    zoom: [GA]
    annotations:
      - {region: GA, text: "won by 11,779 votes."}
