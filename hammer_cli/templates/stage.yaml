# A life cycle for hammer's stage model. Every value here is made up: replace each with your own.
# This one follows females only. `hammer stocks scalloped-etp` prints one with both sexes.
#
# Rates are instantaneous, per year. An uncertain value can be a number, {min: 0.1, max: 0.3}
# or {mean: 0.2, sd: 0.05}. Animals are counted each year just after the births.
schema: 1
kind: stage
name: Example life cycle
source: made-up values

stages:                       # pups enter the first
  - name: pup
    sex: female               # or male, both; the sex ratio is applied once, wherever they split
    years: 1
    next: juvenile            # or one stage a sex, [a, b]; or shares, {a: 0.8, b: 0.2}
    m: {min: 0.3, max: 0.6}
    f: {min: 0.02, max: 0.08}
    initial: 1000             # needed only for projections
  - name: juvenile
    sex: female
    years: 6                  # ages 1 to 6, so adults are 7 and first give birth at 8
    next: adult
    m: {mean: 0.18, sd: 0.03}
    f: {min: 0.03, max: 0.12}
    initial: 2000
  - name: adult               # with no `years`, it lasts until death
    sex: female
    breeds: 0.5               # the share that give birth each year: 0.5 is a two-year cycle
    m: {mean: 0.13, sd: 0.02} # or {times_estimate: 1, sd: 0.02}, with natural_mortality below
    f: {min: 0.03, max: 0.12}
    initial: 500

births:
  litter: {min: 8, max: 14}   # pups of both sexes
  female_fraction: 0.5

# natural_mortality:          # the mean of these estimators
#   estimators: [hamel-cope, frisk-maturity]
#   max_age: 30               # also k, linf and t0; a list is averaged
#   age_maturity: 7

# Optional: the slope of ln(index) on year, with its SE. Or a table, `counts: counts.csv`.
trend: {slope: 0.01, se: 0.015}

# groups: {young: [pup, juvenile]}

scenarios:                    # each multiplies F in stages, in groups, or in `all` the rest
  protect_adults: {adult: 0}
  halve_fishing: {all: 0.5}
  no_fishing: {all: 0}

projections:                  # optional; F is fixed as given, other rates at their priors' centres
  years: 30
  runs:
    unfished: {all: 0}
    heavy: {all: 0.15}
