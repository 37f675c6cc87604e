# Scalloped hammerhead (Sphyrna lewini), Eastern Tropical Pacific. Rates are per year.
schema: 1
kind: stage
name: Scalloped hammerhead, Eastern Tropical Pacific
species: Sphyrna lewini
source: Gómez García, Hearn, Espinoza and White, with their supplement and script

natural_mortality:            # the mean of these seven is 0.1888
  estimators: [frisk-k-log, frisk-maturity, jensen-maturity, then-longevity, then-growth,
               dureuil-regression, dureuil-survivorship]
  # The values that the script averages. It has 0.119 for 0.1199 and 24.4 for 24.41.
  k: [0.10, 0.12, 0.161, 0.155, 0.142, 0.165, 0.119]
  linf: [376, 364, 289.6, 259.8, 367.9, 317.7, 285.51]
  age_maturity: [13, 8]
  max_age: [12.5, 11, 35, 24.4, 21.1]

# The stages add up to maturity at 8 years for males and 13 for females. The script's subadult
# stages are a year longer, and --as-published adds that year. The initial numbers are the
# script's, and have no empirical source.
stages:
  - name: neonate
    sex: both
    years: 1
    next: [juvenile_male, juvenile_female]
    m: {min: 0.4, max: 0.8}   # the article argues for 40-80% dying, but uses these as rates
    f: {min: 0.10, max: 0.15}
    initial: 10000
  - name: juvenile_male
    sex: male
    years: 1
    next: subadult_male
    m: {times_estimate: 2, sd: 0.035355}   # the script's SD; the article implies 0.10
    f: {min: 0.1, max: 0.4}
    initial: 1000
  - name: subadult_male
    sex: male
    years: 6
    next: adult_male
    m: {times_estimate: 1, sd: 0.05}
    f: {min: 0.1, max: 0.4}
    initial: 500
  - name: adult_male
    sex: male
    years: 12.8
    breeds: true
    m: {times_estimate: 1, sd: 0.05}
    f: {min: 0.1, max: 0.4}
    initial: 400
  - name: juvenile_female
    sex: female
    years: 1
    next: subadult_female
    m: {times_estimate: 2, sd: 0.035355}
    f: {min: 0.1, max: 0.4}
    initial: 1000
  - name: subadult_female
    sex: female
    years: 11
    next: pregnant_female
    m: {times_estimate: 1, sd: 0.05}
    f: {min: 0.1, max: 0.4}
    initial: 500
  - name: pregnant_female
    sex: female
    years: 1
    next: resting_female
    breeds: true
    m: {times_estimate: 1, sd: 0.05}
    f: {min: 0.1, max: 0.4}
    initial: 200
  - name: resting_female
    sex: female
    years: 1
    next: pregnant_female
    m: {times_estimate: 1, sd: 0.05}
    f: {min: 0.1, max: 0.4}
    initial: 200

births:
  litter: {min: 16, max: 41}  # the supplement spans 14 to 42
  female_fraction: 0.5
  two_sex: false

# The diver counts of 1993-2024 are not public. This slope and SE were inferred from the
# published results; the article prints -0.13 and no SE.
trend: {slope: -0.013, se: 0.0068, scale: linear, years: 32, reconstructed: true}

groups:
  young: [neonate, juvenile_male, juvenile_female]
  older: [subadult_male, adult_male, subadult_female, pregnant_female, resting_female]

scenarios:                    # multipliers of F
  current: {}
  juvenile_fishing_2x: {young: 2}
  juvenile_fishing_3x: {young: 3}
  extreme_elastic: {young: 3, older: 0.25}
  neonates_protected: {neonate: 0.1}
  juveniles_protected: {young: 0.25}
  reduction_25: {all: 0.75}
  reduction_50: {all: 0.5}
  adults_protected: {older: 0.25}
  no_fishing: {all: 0}

projections:                  # the supplement's six runs, with its inputs; these are values of F
  years: 35
  litter: 19                  # the middle of the range from Ecuador
  # The script gives 0.38 to subadult males, where juvenile females were probably meant.
  m: {neonate: 0.70, juvenile_male: 0.38, subadult_male: 0.38, all: 0.19}
  runs:
    no_fishing: {all: 0}
    low: {neonate: 0.1, all: 0.15}
    medium: {neonate: 0.1, all: 0.25}
    high: {neonate: 0.1, all: 0.40}
    juveniles_protected: {neonate: 0.1, adult_male: 0.25, pregnant_female: 0.25, resting_female: 0.25, all: 0}
    adults_protected: {neonate: 0.1, adult_male: 0, pregnant_female: 0, resting_female: 0, all: 0.25}

assumptions:
  - The trend is reconstructed from the article's results, because its counts are not public.
  - The fixed projections keep the script's inputs, which give M = 0.38 to subadult males and not to juvenile females.
  - In those projections, juveniles include subadults and protection is total, so they are not comparable with the scenarios.
