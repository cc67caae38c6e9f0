title: The north-east as a tree
description: A tree through real borders, from New York outwards. Each state touches its parent.
source: US Census Bureau

tree:
  New York:
    Pennsylvania:
      Ohio: [Michigan, Indiana]
      Maryland: [Delaware]
      New Jersey:
    Massachusetts:
      Connecticut: [Rhode Island]
      New Hampshire: [Maine, Vermont]

datasets:
  - id: people
    title: Population, 2016
    unit: people
    file: ../data/us-states-measures.csv
    key: state
    value: population_2016
  - {id: land, title: Land area, unit: km², file: ../data/us-states-measures.csv, key: state, value: area_km2}
