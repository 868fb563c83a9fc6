"""`minimize`, in the manner of SciPy."""
