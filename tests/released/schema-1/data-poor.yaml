schema: 1
name: Example data-poor shark
source: made-up values
maturity:
  age: {min: 12, max: 16}
fecundity:
  litter: {min: 6, max: 12}
  cycle_years: 2
  gestation_months: 12
lifespan:
  observed: 45
mortality:
  deterministic: {value: 0.09, cv: 0.15}
