# Scalloped hammerhead (Sphyrna lewini), Gulf of Mexico
schema: 1
name: Scalloped hammerhead, Gulf of Mexico
species: Sphyrna lewini
source: Cortés (2022), SEDAR77-AW04, Table 2

growth:                       # von Bertalanffy; cm fork length
  linf: {value: 234.5, se: 12.89}
  k: {value: 0.084, se: 0.009}
  t0: {value: -2.407, se: 0.17}
  correlation: {linf_k: -0.95, linf_t0: -0.65, k_t0: 0.82}   # assumed
weight: {c: 5.774e-6, d: 3.128}     # kg = c * cm^d

maturity:                     # logistic in age
  a: {value: -55.68, se: 17.71}   # SE assumed by the paper
  b: {value: 4.009, se: 1.28}     # SE assumed by the paper
  correlation: -0.99          # assumed: as in a relative of the author's script

fecundity:
  litter: {mean: 18.0, sd: 7.67, min: 7, max: 30}
  cycle_years: 1
  gestation_months: 11
  female_fraction: 0.5

lifespan: {observed: 24.5}

mortality:
  deterministic: dureuil
  stochastic: [jensen-k, jensen-maturity, then-growth, then-longevity, chen-yuan, peterson-wroblewski]
  # Assumed: the first as in that script, and the second because it fits Table 8.
  # The defaults are drawn and linf95.
  longevity: {then-longevity: theoretical, chen-yuan: drawn}

steepness: {alpha: r0-s0}     # the paper's form, which counts first-year survival twice

# Both warnings follow from the paper's method, which this file keeps.
accept: [maturity-tail, no-mortality-error]

assumptions:
  - All lengths are fork lengths.
  - The paper prints no correlations. The correlations of growth are assumed, and the correlation of maturity is from a script related to the author's.
  - The estimator of Then et al. (2015) by lifespan uses the theoretical lifespan, as that script does.
  - The estimator of Chen and Yuan (2006) uses the lifespan of each draw, only because this choice fits Table 8 of the paper.
  - The fitted standard errors of the ogive were 62741.55 and 4967.34. The paper replaces them, using the coefficients of variation of the combined stock.
