schema: 1
kind: trend
name: Example assessment
source: made-up values
criterion: A2
generation_length: 8
model: relative
regions:
  - name: Surveyed coast
    weight: 0.7
    index:
      year: [2006, 2007, 2008, 2009, 2010, 2011, 2012, 2013, 2014, 2015, 2016, 2017, 2018, 2019, 2020]
      longline: [4.1, 4.6, 3.7, 3.9, 3.2, 3.8, NA, 3.3, 2.8, 3.4, 2.7, 3.0, 2.5, 2.9, 2.4]
  - name: Offshore
    weight: 0.3
