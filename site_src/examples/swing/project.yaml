title: The swing from 2016 to 2020
description: >
  The Democratic margin over the Republicans moved by {swing} points across the country.
  Each state is as large as its vote for president.
source: MIT Election Data and Science Lab

map: us-states

datasets:
  - id: votes
    title: Votes cast
    unit: votes
    file: ../data/us-states-presidential-results-1976-2020.csv
    key: fips
    time: year
    times: [2016, 2020]
    value: total_votes
    parts: {democratic: Democratic, republican: Republican}
    draw: false
  - {id: cast, title: Votes cast, unit: votes, formula: votes, times: latest}
  - id: margin
    title: Democratic margin
    formula: 100 * (votes.democratic - votes.republican) / votes
    format: "+.1f"
    draw: false
  - id: swing
    title: Swing since 2016, in points
    formula: margin - previous(margin)
    format: "+.1f"
    draw: false

colour:
  by: dataset
  of: swing
  palette: RdBu
  scale: continuous
  ends: [To the Republicans, To the Democrats]

labels: {value: swing}

annotations:
  - {region: Florida, text: "Moved to the Republicans by {abs(swing):.1f} points", leader: true}
