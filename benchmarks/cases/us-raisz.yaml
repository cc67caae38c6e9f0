title: Land, people and income
map:
  file: states-10m.json
  object: states
  name: name
  exclude: ['02', '11', '15', '60', '66', '69', '72', '78']
datasets:
- {id: land, file: ../../site_src/examples/data/us-states-measures.csv, key: fips, value: area_km2}
- {id: population, file: ../../site_src/examples/data/us-states-measures.csv, key: fips, value: population_2016}
- {id: income, file: ../../site_src/examples/data/us-states-measures.csv, key: fips, value: personal_income_2008_musd}
