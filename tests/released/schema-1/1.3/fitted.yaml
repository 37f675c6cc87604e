# A stock for hammer, written by `hammer fit`. Ages are in years.
schema: 1
name: specimens
species: simulated shark
source: 'specimens.csv, 93 of 120 rows (females)'

units: {length: cm, weight: kg}

# von-bertalanffy, n = 90, additive error, robust SEs. Lengths are the table's total_length_cm.
growth:
  linf: {value: 210.039, se: 4.82646}
  k: {value: 0.115319, se: 0.00791237}
  l0: {value: 54.6072, se: 2.03323}
  correlation: {linf_k: -0.94806, linf_l0: 0.5385, k_l0: -0.70111}

# c * length^d, n = 58. There are no standard errors, because the distribution of c is far from
# normal.
weight: {c: 9.58349e-06, d: 3.01208}

# Firth's logistic regression, n = 75.
maturity:
  a50: {value: 8.46446, se: 0.573871}
  a95: {value: 12.6062, se: 1.28341}
  correlation: 0.58236

fecundity:
  # The mean of n = 19 litters, whose SD is 3.49 and range 5 to 17.
  litter: {value: 10.0526, se: 0.800123}
  cycle_years: 2
  gestation_months: 11

# The oldest of n = 90 aged animals.
lifespan:
  observed: 27.7

# The manual's page "Choosing natural mortality" explains this section.
mortality:
  method: elasmobranch

# The manual's page "Choosing a prior" explains this section.
priors:
  r_mapping: equilibrium

# For the methods of a report. A section that you edit is no longer described as fitted.
fitted:
  growth: {n: 90, model: von-bertalanffy, error: additive, checksum: crc-e1dac22b}
  maturity: {n: 75, by: age, checksum: crc-34334d94}
  weight: {n: 58, checksum: crc-b6f40747}
  fecundity: {n: 19, model: mean, checksum: crc-e325af13}
  lifespan: {n: 90, checksum: crc-5fe4a311}

# Once edited, this file is never overwritten (checksum c7778c43).
