"""Reports: what each job shows, as one HTML page and one workbook."""
