# An example on simulated series. It describes no real species.
schema: 1
kind: trend
name: Simulated shark
source: simulated series, with mean log rates of -0.025 a year (North) and -0.01 (South)

generation_length: 11

regions:
  - name: North               # three indices of one trend, with their SEs
    index: simulated-north.csv
    se: simulated-north-se.csv
    weight: 0.5
  - name: South               # counts of two subpopulations
    index: simulated-south.csv
    model: census
    weight: 0.3
  - name: Offshore            # no data
    weight: 0.2
