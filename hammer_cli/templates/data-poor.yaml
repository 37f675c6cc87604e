# A stock for hammer, with no growth curve. Every value here is made up: replace each.
# All of it concerns females. Ages are in years.
#
# An uncertain value can be a number, {min: 12, max: 16}, {value: 14, se: 1} or {value: 14, cv: 0.1}.
schema: 1
name: Example data-poor shark
# species: Genus species
source: made-up values

maturity:
  age: {min: 12, max: 16}     # all mature at this age; or give a50 and a95

fecundity:
  litter: {min: 6, max: 12}   # pups of both sexes
  cycle_years: 2              # years between litters; or annual, biennial
  gestation_months: 12        # 0 if the age at maturity is already that of first birth
# For a species that lays eggs, replace the section above with:
# fecundity: {eggs_per_year: 40, hatching: 0.6, incubation_months: 12}

lifespan:
  observed: 45                # the oldest animal aged
  # theoretical: 55           # the lifespan is then drawn between the two

mortality:
  # M per year. Or a list from age 0, or an estimator such as hamel-cope;
  # `hammer mortality FILE --all` compares those that apply.
  deterministic: {value: 0.09, cv: 0.15}
  viable: true                # draw again wherever a draw could not grow even unfished

priors: {r_mapping: equilibrium}   # the r of JABBA and SPiCT follows from the sustainable yield

# With no growth curve, the prior for r describes a yield in numbers of animals, and not in weight.
accept: [prior-not-in-weight]
