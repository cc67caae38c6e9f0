title: Votes cast, 1976 to 2020
map:
  file: states-10m.json
  object: states
  name: name
  exclude: ['02', '11', '15', '60', '66', '69', '72', '78']
datasets:
- {id: votes, file: ../../site_src/examples/data/us-states-presidential-votes-1976-2020.csv, key: fips,
  time: year, value: total_votes}
