"""Optimizing an external program from a study file.

`study` reads the file, and `simulator` takes one design through `inputs`, one of the `sites`, and `reading`.
`running` is `ude3 run`, which does that for a whole session.
"""
