# The values are made up.
schema: 1
kind: trend
name: Made-up census
generation_length: 4
assessment_year: 2012
window: full
weights_at: present
regions:
  - name: North
    model: census
    weight: 3
    index:
      year: [2001, 2002, 2003, 2004, 2005, 2006, 2007, 2008, 2009, 2010]
      bay: [940, 710, 830, 690, 770, 580, 660, 510, 590, 440]
      reef: [210, 230, 190, 200, 170, 180, 150, 160, 140, 150]
  - {name: South, weight: 1, change: {min: -50, max: -20}}
