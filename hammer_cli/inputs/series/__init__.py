"""This package reads tables of abundance by year, for trends and for the counts of a stage
model.
"""
