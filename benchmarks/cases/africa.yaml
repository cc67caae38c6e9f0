title: Africa's people and output
map: {builtin: world, within: Africa}
datasets:
- {id: population, file: ../../site_src/examples/data/world-measures.csv, key: iso_a3, value: population_2020}
- {id: gdp, file: ../../site_src/examples/data/world-measures.csv, key: iso_a3, value: gdp_ppp_musd}
