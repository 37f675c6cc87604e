"""The reading of CSV files and workbooks into columns with roles."""
