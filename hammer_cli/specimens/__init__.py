"""Curves fitted to measured animals: arrays in cm, kg and years go in, and estimates come out."""
