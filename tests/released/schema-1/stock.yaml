schema: 1
name: Example shark
source: made-up values
growth:
  model: von-bertalanffy
  linf: {value: 210, se: 6}
  k: {value: 0.12, se: 0.01}
  t0: {value: -2.3, se: 0.2}
  correlation: {linf_k: -0.9, linf_t0: -0.6, k_t0: 0.8}
weight: {c: 8.0e-6, d: 3.05}
maturity:
  a50: {value: 9, se: 0.4}
  a95: {value: 12, se: 0.7}
  correlation: 0.6
fecundity:
  litter: {mean: 10, sd: 2.5, min: 4, max: 16}
  cycle_years: 2
  gestation_months: 11
  female_fraction: 0.5
lifespan:
  observed: 27
