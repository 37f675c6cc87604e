# Australian blacktip shark, Queensland: females. An example of a share pregnant, and of no last age.
# Read in Harry et al. (2019), Tables 2 and 4. Check each value against the original before use.
schema: 1
name: Australian blacktip shark, Queensland
species: Carcharhinus tilstoni
source: Harry et al. 2019, Marine and Freshwater Research 70:834, Tables 2 and 4

growth: {model: logistic, length: tl, linf: 173.9, k: 0.2676, l0: 64.48}
weight: {ln_c: -12.64, d: 3.12}

maturity: {a50: 6.065, a95: 7.534}
maternity: {a50: 7.102, a95: 9.293}
fecundity:
  at_length: {intercept: -5.408, slope: 0.05725}
  share_pregnant: {min: 0.833, max: 1}

lifespan: {plus_group: true}
mortality: {deterministic: 0.09 (0.018)}

assumptions:
  - Check these values against the original before use.
  - The source's own r is 0.17, with an SE of 0.022. It is in continuous time, and hammer's in yearly steps.
