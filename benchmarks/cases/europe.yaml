title: Europe's people and output
map:
  file: countries-110m.json
  object: countries
  name: name
  include: [008, '040', '056', '070', '100', '112', '191', '203', '208', '233', '246',
    '250', '276', '300', '348', '352', '372', '380', '428', '440', '442', '498', '499',
    '528', '578', '616', '620', '642', '688', '703', '705', '724', '752', '756', '792',
    '804', '807', '826']
datasets:
- {id: population, file: ../../site_src/examples/data/world-measures.csv, key: iso_n3, value: population_2020}
- {id: gdp, file: ../../site_src/examples/data/world-measures.csv, key: iso_n3, value: gdp_ppp_musd}
