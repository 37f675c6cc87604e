"""The comparison of a stock's variants, such as other assumptions or other fishing rules."""

HEADING = "Comparison of variants"
