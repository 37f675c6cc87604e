# A stock for hammer. Every value here is made up: replace each with your own.
# All of it concerns females. Ages are in years.
#
# An uncertain value can be 0.12 (0.01), {value: 0.12, se: 0.01}, {value: 0.12, lcl: 0.1, ucl: 0.14},
# {min: 0.1, max: 0.14} or {mean: 8, min: 3, max: 14}.
#
# These are the common forms. The manual's page "Stock files" has the rest, such as maternity
# ogives, tables by age and two kinds of length; `hammer stocks silky` prints an example.
schema: 1
name: Example shark
# species: Genus species
source: made-up values

units: {length: cm, weight: kg}   # or mm, m and g; for the whole file, coefficients included

growth:
  model: von-bertalanffy      # or gompertz, logistic
  linf: {value: 210, se: 6}
  k: {value: 0.12, se: 0.01}
  t0: {value: -2.3, se: 0.2}  # or l0, the length at birth; then linf_l0 and k_l0 below
  correlation: {linf_k: -0.9, linf_t0: -0.6, k_t0: 0.8}

weight: {c: 8.0e-6, d: 3.05}  # optional: c * length^d, in the growth curve's kind of length

maturity:                     # or l50 and l95, or a50 or l50 alone
  a50: {value: 9, se: 0.4}    # the ages at which 50% and 95% are mature
  a95: {value: 12, se: 0.7}
  correlation: 0.6

fecundity:
  litter: {mean: 10, sd: 2.5, min: 4, max: 16}   # pups of both sexes
  # at_length: {intercept: -6, slope: 0.09}      # the life table then uses this line
  cycle_years: 2              # years between litters; or share_pregnant
  gestation_months: 11        # 0 if the age at maturity is already that of first birth
# For a species that lays eggs, write this in place of the section above:
# fecundity: {eggs_per_year: 40, hatching: 0.6, incubation_months: 12}

lifespan:
  observed: 27                # the oldest animal aged
  # theoretical: 36           # by default, the age at 99% of linf, up to twice the observed age

mortality:                    # `hammer mortality FILE --all` compares the estimators of M
  method: elasmobranch        # M from the lifespan, with its error; or cortes, as in Cortés (2022)
  # deterministic: 0.15 (0.02)        # your own M, in place of the estimators
  # stochastic: [hamel-cope, dureuil] # or other estimators to draw from

priors:
  r_mapping: equilibrium      # r and shape give the life table's own MSY; or rmax, as in Cortés (2022)

# Give the selectivity of your fishery, because the prior for r and the MSY depend on it.
# Without this section, every age is caught and kept.
# fishery:
#   selectivity: {l50: 90, l95: 120}
#   retention: {min_length: 140}      # 0 for a ban
#   release_mortality: 0.4 (0.08)

# steepness: {h: 0.4}         # the recruitment of your assessment; or {zfrac: 0.4, beta: 2}
