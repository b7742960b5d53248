"""The workbench in the browser. It edits a system file, and shows what the jobs answer."""
