schema: 1
kind: stage
name: Example life cycle
source: made-up values
stages:
  - name: pup
    sex: female
    years: 1
    next: juvenile
    m: {min: 0.3, max: 0.6}
    f: {min: 0.02, max: 0.08}
    initial: 1000
  - name: juvenile
    sex: female
    years: 6
    next: adult
    m: {mean: 0.18, sd: 0.03}
    f: {min: 0.03, max: 0.12}
    initial: 2000
  - name: adult
    sex: female
    breeds: 0.5
    m: {mean: 0.13, sd: 0.02}
    f: {min: 0.03, max: 0.12}
    initial: 500
births:
  litter: {min: 8, max: 14}
  female_fraction: 0.5
trend: {slope: 0.01, se: 0.015}
scenarios:
  protect_adults: {adult: 0}
  halve_fishing: {all: 0.5}
  no_fishing: {all: 0}
projections:
  years: 30
  runs:
    unfished: {all: 0}
    heavy: {all: 0.15}
