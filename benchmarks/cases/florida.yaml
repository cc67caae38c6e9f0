title: The labour force of Florida's counties
map: {builtin: us-counties, within: Florida}
datasets:
- {id: workers, file: us-counties-labor-2009.csv, key: fips, value: labor_force}
- {id: unemployed, file: us-counties-labor-2009.csv, key: fips, value: unemployed}
