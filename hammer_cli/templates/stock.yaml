# A stock for hammer. Every value here is made up: replace each with your own.
# All of it concerns females. Lengths are in cm, ages in years.
#
# An uncertain value can be written in any of these ways:
#   0.12    {value: 0.12, se: 0.01}    {value: 0.12, cv: 0.1}    0.12 (0.01)
#   {min: 0.1, max: 0.14}    {mean: 8, sd: 2, min: 3, max: 14}
schema: 1
name: Example shark
# species: Genus species
source: made-up values

growth:
  model: von-bertalanffy      # or gompertz, logistic
  linf: {value: 210, se: 6}
  k: {value: 0.12, se: 0.01}
  t0: {value: -2.3, se: 0.2}  # or l0, the length at birth; then linf_l0 and k_l0 below
  correlation: {linf_k: -0.9, linf_t0: -0.6, k_t0: 0.8}
  # Or, in place of the SEs and correlations, the rows of R's vcov():
  # covariance: [[36, -0.054, -0.72], [-0.054, 0.0001, 0.0016], [-0.72, 0.0016, 0.04]]

# Optional. kg = c * cm^d, with the same kind of length as the growth curve.
weight: {c: 8.0e-6, d: 3.05}

maturity:                     # the ages at which 50% and 95% are mature
  a50: {value: 9, se: 0.4}
  a95: {value: 12, se: 0.7}
  correlation: 0.6
  # Or one of these in place of a50 and a95:
  #   a and b        the share mature is 1 / (1 + exp(-(a + b age)))
  #   l50 and l95    lengths
  #   age            all mature at one age (remove the correlation)

fecundity:
  litter: {mean: 10, sd: 2.5, min: 4, max: 16}   # pups of both sexes
  # at_length: {intercept: -6, slope: 0.09}      # or at_age; the life table then uses this line
  cycle_years: 2              # years between litters; or annual, biennial
  gestation_months: 11        # 0 if the age at maturity is already that of first birth
  female_fraction: 0.5

lifespan:
  observed: 27                # the oldest animal aged
  # theoretical: 36           # by default, the age at 99% of linf

mortality:                    # `hammer mortality FILE --all` compares the estimators of M
  error: 0.31                 # the log SD of an estimator's own error (Hamel and Cope 2022)
  viable: true                # draw again wherever a draw could not grow even unfished
  # deterministic: dureuil    # or your own M: 0.15, 0.15 (0.02), or [0.4, 0.25, 0.15] from age 0
  # stochastic: [jensen-k, jensen-maturity, then-growth, then-longevity, chen-yuan, peterson-wroblewski]
  # Those are the defaults. With your own M and no `stochastic`, only yours is drawn.

# Optional; the report lists these.
# assumptions:
#   - The litter size is borrowed from a related species.
