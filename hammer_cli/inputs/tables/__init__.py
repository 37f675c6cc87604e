"""This package turns CSV files and workbooks into columns."""
