# School shark, southern Australia: females. An example of millimetres, and of a maternity ogive.
# Read in Harry, Baremore and Piercy (2024). Check each value against the original before use.
schema: 1
name: School shark, southern Australia
species: Galeorhinus galeus
source: Harry, Baremore and Piercy 2024, after Walker 2005 and Grant et al. 1979

units: {length: mm}
growth: {linf: 1618.3, k: 0.16, t0: -1.2818}

maturity: {l50: 1349, l95: 1502}
maternity: {l50: 1421, l95: 1488}
fecundity:
  at_length: {intercept: -46.0, slope: 0.0491}
  cycle_years: 3

lifespan: {observed: 54, theoretical: observed}
mortality: {deterministic: 0.1075}

assumptions:
  - These values were not read in the original study; check them against it before use.
