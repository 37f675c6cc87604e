# A Red List trend assessment for hammer. The series here is made up: replace it with your own.
schema: 1
kind: trend
name: Example assessment
source: made-up values

criterion: A2                 # or A1, A3 or A4
# assessment_year: 2025       # the present; by default the last year with an observation
# status_rule: 2018           # where LC leads with under 50%: VU; `jara` gives NT
# near_threatened: true       # false counts the NT band as LC

# Each key from here to `regions` holds for all regions, and a region may give its own.
generation_length: 5          # years; or a stock: {stock: my-shark.yaml, definition: cohort}
model: relative               # indices of one trend; or census, counts of subpopulations
# fixed_obs_error: 0.15       # a log SD; 0.01 where there are SEs
# variance_groups: equal      # or series, fixed, or a group for each series: [a, a, b]
# process_sd: 0.1             # estimated unless given
# time_block: 2015            # the mean rate may change from this year
# zeros: auto                 # what is fitted for a zero; or jara, missing, or a number
# first_year: 2008
# last_year: 2020
# projection:
#   rate_from: all            # or last-generation, or a year
#   stochastic: false         # true adds process noise
#   theta: 10                 # how sharply growth levels off
#   peak_share: 0.25          # the highest fitted abundance as a share of the ceiling

regions:
  - name: Surveyed coast
    weight: 0.7               # proportion of the animals at the start; give all regions a weight, or none
    # Usually a CSV file or a workbook beside this one, wide or long:
    #   index: coast.csv
    #   se: coast_se.csv      # optional log-scale SEs, in the same shape
    #   columns: {value: cpue}          # where its headers leave a doubt
    #   where: {species: Raja clavata}  # the rows to keep
    index:
      year: [2006, 2007, 2008, 2009, 2010, 2011, 2012, 2013, 2014, 2015, 2016, 2017, 2018, 2019, 2020]
      longline: [4.1, 4.6, 3.7, 3.9, 3.2, 3.8, NA, 3.3, 2.8, 3.4, 2.7, 3.0, 2.5, 2.9, 2.4]
  - name: Offshore            # no data: any decline from 0 to 100% is equally likely
    weight: 0.3
