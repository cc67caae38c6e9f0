title: The labour force by county
map: {file: counties-10m.json, object: counties, name: name}
missing: drop
layout: {effort: quick}
datasets:
- {id: workers, file: us-counties-labor-2009.csv, key: fips, value: labor_force}
