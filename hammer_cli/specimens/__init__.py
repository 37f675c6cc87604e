"""This package covers curves fitted to measured animals: arrays in cm, kg and years, estimates
out.
"""
