title: People, income, votes and deaths
map:
  file: states-10m.json
  object: states
  name: name
  exclude: ['02', '11', '15', '60', '66', '69', '72', '78']
datasets:
- {id: population, file: ../../site_src/examples/data/us-states-measures.csv, key: fips, value: population_2016}
- {id: income, file: ../../site_src/examples/data/us-states-measures.csv, key: fips, value: personal_income_2008_musd}
- {id: votes, file: ../../site_src/examples/data/us-states-measures.csv, key: fips, value: votes_2020}
- {id: deaths, file: ../../site_src/examples/data/us-states-measures.csv, key: fips, value: deaths_2017}
