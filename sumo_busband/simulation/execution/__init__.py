"""Where runs happen: worker processes on this machine, or a Dask cluster."""
