# Made-up values, in the forms that release 1.1 added.
schema: 1
units: {length: mm, weight: g}
conversions: [{to: tl, from: fl, intercept: 30, slope: 1.2}]
growth:
  linf: {value: 2100, lcl: 1990, ucl: 2210}
  k: 0.12 (0.008)
  l0: {min: 480, mode: 520, max: 580}
  correlation: {linf_k: -0.9}
  length: tl
weight: {ln_c: -11.5, d: 3.02, length: fl}
maturity: {l50: 1500}
maternity: {by_age: [0, 0, 0, 0, 0, 0, 0, 0, 0.1, 0.4, 0.8, 1]}
fecundity:
  litter: {mean: 12, min: 4, max: 22}
  at_length: {model: power, a: 0.0000037, b: 2}
  share_pregnant: {one_of: [0.4, 0.5]}
lifespan: {observed: 27 (2), theoretical: observed, plus_group: true}
mortality:
  stochastic: [hamel-cope, dureuil]
  combine: mean
  error: {hamel-cope: 0.31, dureuil: 0.2}
  viable: true
fishery:
  selectivity: {l50: 750, l95: 1000, length: fl}
  retention: {min_length: 1400}
  release_mortality: {value: 0.4, log_sd: 0.15}
