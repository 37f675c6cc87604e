# Silky shark, Papua New Guinea: females. An example of two kinds of length, and of logistic growth.
# Read in the R package SharkDemography. Check each value against the original before use.
schema: 1
name: Silky shark, Papua New Guinea
species: Carcharhinus falciformis
source: SharkDemography 1.1.0 (Smart et al. 2020), after Grant et al. 2018

conversions:
  - {to: tl, from: pcl, intercept: 2.08, slope: 1.32}

growth:
  model: logistic
  length: tl
  linf: 268 (5.8)
  k: 0.14 (0.006)
  l0: 82.7 (1.6)
  correlation: {linf_k: -0.907, linf_l0: 0.623, k_l0: -0.857}
weight: {c: 2.73e-5, d: 2.86, length: pcl}

maturity: {a: -15.9 (2.783), b: 1.14 (0.197), correlation: -0.9923}
fecundity: {litter: 10 (3), cycle_years: 2, gestation_months: 12}
lifespan: {observed: 28}

# The source gives no natural mortality, so this file uses hammer's method for sharks in general.
mortality: {method: elasmobranch}

assumptions:
  - These values were not read in the original study; check them against it before use.
