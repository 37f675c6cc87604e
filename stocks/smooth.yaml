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
  - The paper prints no correlations; those of growth are assumed, and that of maturity is from a relative of the author's script.
  - then-longevity takes the theoretical age, as in that script; chen-yuan takes the drawn age only because that fits the paper's Table 8.
  - The SEs of growth and maturity are the combined scalloped stock's CVs, as in the paper.
  - The paper gives only a median age at maturity of 10.5; the ogive's slope was recovered by matching its tables.
