# The values are made up.
schema: 1
name: Made-up shark
growth: {linf: 320, k: 0.11, t0: -2}
weight: {c: 9.0e-6, d: 3.0}
maturity: {a50: 8, a95: 11}
fecundity: {litter: 28 (4), cycle_years: 2, gestation_months: 11}
lifespan: 34
mortality: {method: elasmobranch}
steepness: {h: 0.4}
fishery: {selectivity: {l50: 120, l95: 160}, retention: 1, release_mortality: 0.6}
variants:
  size limit: {fishery.retention: {min_length: 240}}
  ban: {fishery.retention: 0}
warnings: [The sample had few old animals.]
