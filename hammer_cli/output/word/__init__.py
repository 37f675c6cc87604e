"""A report as a Word document. Only this package imports python-docx."""
