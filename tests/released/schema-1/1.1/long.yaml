# A made-up long table.
schema: 1
kind: trend
generation_length: 4
zeros: missing
minimum_years: 10
regions:
  - {name: north, index: long.csv, columns: {value: value}, where: {series: north}}
