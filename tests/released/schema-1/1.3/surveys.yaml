# Invented surveys: two tables for one region, and a range of a working sheet.
kind: trend
generation_length: 4
regions:
  - {name: Coast, index: [trawl.csv, longline.csv]}
  - {name: Bank, index: sheet.csv, range: "B2:C14"}
