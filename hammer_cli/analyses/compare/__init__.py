"""This package compares variants of a stock, such as other assumptions or other fishing rules."""

HEADING = "Comparison of variants"
