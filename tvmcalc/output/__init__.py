"""A Result as a Rich table, a bare number, CSV, JSON, Markdown, a workbook or a chart."""
