# An invented shark, whose assessment uses the survival curve.
name: Invented shark
growth: {linf: 280 (6), k: 0.1 (0.005), t0: -2.5}
weight: {c: 7.0e-6, d: 3.05}
maturity: {a50: 10 (0.3), a95: 13}
fecundity: {litter: 9 (1), cycle_years: 2, gestation_months: 11}
lifespan: 30
mortality: {method: elasmobranch}
steepness: {zfrac: 0.3, beta: 2}
fishery: {selectivity: {first_age: 2}}
priors: {r_mapping: equilibrium}
