map: france-regions
datasets: [{id: seats, equal: true}]
colour:
  values: {Bretagne: Democrats, Normandie: Republicans, Corse: Toss-up, Occitanie: Republicans}
