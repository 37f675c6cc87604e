# Smooth hammerhead (Sphyrna zygaena), western North Atlantic
schema: 1
name: Smooth hammerhead
species: Sphyrna zygaena
source: Cortés (2022), SEDAR77-AW04, Table 5

growth:                       # von Bertalanffy; cm fork length
  linf: {value: 293.9, se: 6.96}   # SE assumed by the paper
  k: {value: 0.09, se: 0.005}      # SE assumed by the paper
  t0: {value: -2.195, se: 0.103}   # from 52.7 cm at birth; SE assumed by the paper
  correlation: {linf_k: -0.95, linf_t0: -0.65, k_t0: 0.82}   # assumed
weight: {c: 2.000e-6, d: 3.329}     # kg = c * cm^d

maturity:                     # logistic in age
  a: {value: -7.812, se: 2.48}    # assumed: gives the median age of 10.5
  b: {value: 0.744, se: 0.24}     # assumed: recovered by matching the tables
  correlation: -0.99          # assumed: as in a relative of the author's script

fecundity:
  litter: 33.5
  cycle_years: 2
  gestation_months: 11
  female_fraction: 0.5

lifespan: {observed: 25}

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
  - The standard errors of growth and maturity follow from the coefficients of variation of the combined scalloped stock, as in the paper.
  - The age at length zero follows from a length at birth of 52.7 cm.
  - The paper gives only a median age at maturity of 10.5 years. The slope of the ogive was recovered by matching the paper's tables.
