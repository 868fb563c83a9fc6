"""The search for a front of trade-offs between several objectives. None of this is in the paper.

`search.build` is the way in. All objectives are minimized, and none is ever weighed against another in its own units.
"""
