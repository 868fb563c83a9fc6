"""Results in and out: the files that `export` writes and `import` reads."""
