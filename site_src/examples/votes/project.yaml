title: Votes for president, 1976 to 2020
description: Nearly twice as many people voted in 2020 as in 1976. The South and West grew most.
source: MIT Election Data and Science Lab

map: us-states

datasets:
  - id: votes
    title: Votes cast
    unit: votes
    file: ../data/us-states-presidential-votes-1976-2020.csv
    time: year
    value: total_votes
