"""Many years at once: from SolTherm's batch file or a grid, on all cores or a cluster."""
