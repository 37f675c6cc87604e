# Great hammerhead (Sphyrna mokarran), western North Atlantic
schema: 1
name: Great hammerhead
species: Sphyrna mokarran
source: Cortés (2022), SEDAR77-AW04, Table 4

growth:                       # von Bertalanffy; cm fork length
  linf: {value: 323.9, se: 7.49}
  k: {value: 0.11, se: 0.011}
  t0: {value: -2.06, se: 0.20}
  correlation: {linf_k: -0.95, linf_t0: -0.65, k_t0: 0.82}   # assumed
weight: {c: 9.275e-6, d: 3.028}     # kg = c * cm^d

maturity:                     # logistic in age
  a: {value: -7.569, se: 2.67}
  b: {value: 0.937, se: 0.32}
  correlation: -0.99          # assumed: as in a relative of the author's script

fecundity:
  litter: {mean: 30.93, sd: 10.74, min: 13, max: 56}
  at_length: {intercept: -67.9565, slope: 0.3453}
  cycle_years: 2
  gestation_months: 12
  female_fraction: 0.5

lifespan: {observed: 35}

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
